// Forward Euler for u_t = u_xx + u_yy on the unit square, with u = 0 on its sides. Each rank holds
// a strip of rows. Usage: plate N STEPS DT OUT
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

// The rows first ... first + count - 1, with one more of the neighbours' on either side.
struct Strip {
  int n, first, count;
  double* u;
};

static double* row(const struct Strip* strip, int j) {
  return strip->u + (size_t)(j - strip->first + 1) * (size_t)(strip->n + 1);
}

static struct Strip make_strip(int n, int rank, int ranks) {
  const int first = (n + 1) * rank / ranks;
  const int count = (n + 1) * (rank + 1) / ranks - first;
  double* u = calloc((size_t)(count + 2) * (size_t)(n + 1), sizeof(double));
  if (u == NULL) MPI_Abort(MPI_COMM_WORLD, 1);
  return (struct Strip){n, first, count, u};
}

static void exchange(const struct Strip* strip, int rank, int ranks) {
  const int below = rank > 0 ? rank - 1 : MPI_PROC_NULL;
  const int above = rank + 1 < ranks ? rank + 1 : MPI_PROC_NULL;
  const int last = strip->first + strip->count - 1;
  const int size = strip->n + 1;
  MPI_Sendrecv(row(strip, last), size, MPI_DOUBLE, above, 0, row(strip, strip->first - 1), size,
               MPI_DOUBLE, below, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  MPI_Sendrecv(row(strip, strip->first), size, MPI_DOUBLE, below, 1, row(strip, last + 1), size,
               MPI_DOUBLE, above, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static void step(const struct Strip* now, const struct Strip* next, double r) {
  for (int j = now->first; j < now->first + now->count; ++j) {
    if (j == 0 || j == now->n) continue;
    const double *south = row(now, j - 1), *u = row(now, j), *north = row(now, j + 1);
    for (int i = 1; i < now->n; ++i) {
      row(next, j)[i] = u[i] + r * (u[i - 1] + u[i + 1] + south[i] + north[i] - 4 * u[i]);
    }
  }
}

static void append(const struct Strip* strip, const char* path) {
  FILE* out = fopen(path, "a");
  if (out == NULL) MPI_Abort(MPI_COMM_WORLD, 1);
  for (int j = strip->first; j < strip->first + strip->count; ++j) {
    for (int i = 0; i <= strip->n; ++i) {
      fprintf(out, "%.17g %.17g %.17g\n", (double)i / strip->n, (double)j / strip->n,
              row(strip, j)[i]);
    }
  }
  if (fclose(out) != 0) MPI_Abort(MPI_COMM_WORLD, 1);
}

int main(int argc, char** argv) {
  int rank = 0, ranks = 1;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (argc != 5) MPI_Abort(MPI_COMM_WORLD, 2);
  const int n = atoi(argv[1]), steps = atoi(argv[2]);
  const double dt = atof(argv[3]), pi = acos(-1.0);
  if (rank == 0) printf("n = %d on %d ranks\n", n, ranks);

  struct Strip strips[2] = {make_strip(n, rank, ranks), make_strip(n, rank, ranks)};
  for (int j = strips[0].first; j < strips[0].first + strips[0].count; ++j) {
    for (int i = 0; i <= n; ++i) row(&strips[0], j)[i] = sin(pi * i / n) * sin(2 * pi * j / n);
  }
  for (int k = 0; k < steps; ++k) {
    exchange(&strips[k % 2], rank, ranks);
    step(&strips[k % 2], &strips[1 - k % 2], dt * n * n);
  }

  // The ranks write in turn, since lines from several at once could mix.
  for (int turn = 0; turn < ranks; ++turn) {
    if (turn == rank) append(&strips[steps % 2], argv[4]);
    MPI_Barrier(MPI_COMM_WORLD);
  }
  free(strips[0].u);
  free(strips[1].u);
  MPI_Finalize();
  return 0;
}
