// Crank-Nicolson for u_t = a*u_xx + f on [0, 1]. Arguments: n, steps, t_end, a. Prints x and u.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double pi = 3.141592653589793;

// For another problem, `fdverify source CASE --lang c` prints this function.
static double source(double x, double t, double a) {
  return (10 + 4 * a * pi * pi) * sin(2 * pi * x) * exp(10 * t);
}

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  const size_t n = strtoul(argv[1], NULL, 10);
  const size_t steps = strtoul(argv[2], NULL, 10);
  const double h = 1.0 / (double)n;
  const double dt = strtod(argv[3], NULL) / (double)steps;
  const double a = strtod(argv[4], NULL);
  const double r = a * dt / (h * h);

  double* u = calloc(3 * (n + 1), sizeof(double));
  if (u == NULL) return 1;
  double* ratio = u + (n + 1);
  double* rest = ratio + (n + 1);
  for (size_t j = 1; j < n; ++j) u[j] = sin(2 * pi * (double)j * h);

  for (size_t step = 0; step < steps; ++step) {
    const double t = (double)step * dt;
    // Eliminate downwards, to u[j] = rest[j] + ratio[j]*u[j+1], and substitute back.
    for (size_t j = 1; j < n; ++j) {
      const double x = (double)j * h;
      const double f = (source(x, t, a) + source(x, t + dt, a)) / 2;
      const double right = u[j] + r / 2 * (u[j - 1] - 2 * u[j] + u[j + 1]) + dt * f;
      const double pivot = 1 + r - r / 2 * ratio[j - 1];
      ratio[j] = r / 2 / pivot;
      rest[j] = (right + r / 2 * rest[j - 1]) / pivot;
    }
    for (size_t j = n - 1; j > 0; --j) u[j] = rest[j] + ratio[j] * u[j + 1];
  }
  for (size_t j = 0; j <= n; ++j) printf("%.17g %.17g\n", (double)j * h, u[j]);
  free(u);
  return 0;
}
