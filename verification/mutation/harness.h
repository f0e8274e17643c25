// What the solvers of this folder share, and what is never mutated: the arguments and the output.
#pragma once

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// Zeros with as many again on each side, so that a stray index reads the same in every run.
static inline double* zeros(int count) {
  double* block = calloc(3 * (size_t)count, sizeof(double));
  if (!block) exit(1);
  return block + count;
}

// Takes "n steps t_end", and prints the solution at the first n + extra nodes of [0, 1].
static inline int run_line(int argc, char** argv, double* (*solve)(int, int, double), int extra) {
  if (argc != 4) return 2;
  const int n = atoi(argv[1]);
  const double* u = solve(n, atoi(argv[2]), atof(argv[3]));
  for (int j = 0; j < n + extra; ++j) printf("%.17g %.17g\n", (double)j / n, u[j]);
  return 0;
}

// Takes "n", and prints the solution at the nodes of [0, 1] x [0, height].
static inline int run_plane(int argc, char** argv, double* (*solve)(int), double height) {
  if (argc != 2) return 2;
  const int n = atoi(argv[1]);
  const double* u = solve(n);
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= n; ++i) {
      printf("%.17g %.17g %.17g\n", (double)i / n, height * j / n, u[j * (n + 1) + i]);
    }
  }
  return 0;
}
