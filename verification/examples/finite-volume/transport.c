// Cell averages of u_t + a*u_x = f on a periodic [0, 1], of fourth order in space and time.
// Usage: transport N STEPS DT A
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "mms.h"  // source and initial, which the case generates

// Over cell j, by two-point Gauss quadrature.
static double average(double (*f)(double, double), int j, double h, double t) {
  const double centre = (j + 0.5) * h;
  const double offset = h / sqrt(12.0);
  return (f(centre - offset, t) + f(centre + offset, t)) / 2;
}

// u on the left face of cell j, from the averages of two cells on each side.
static double face(const double* u, int n, int j) {
  return (7 * (u[(j + n - 1) % n] + u[j % n]) - (u[(j + n - 2) % n] + u[(j + 1) % n])) / 12;
}

int main(int argc, char** argv) {
  const int n = argc == 5 ? atoi(argv[1]) : 0;
  if (n < 4) return 2;
  const int steps = atoi(argv[2]);
  const double h = 1.0 / n, dt = atof(argv[3]), a = atof(argv[4]);

  double u[n], next[n], stage[n], rate[n];
  for (int j = 0; j < n; ++j) next[j] = average(initial, j, h, 0);

  // The classical Runge-Kutta method, in which each stage needs only the rate of the one before.
  const double when[] = {0, 0.5, 0.5, 1}, weight[] = {1, 2, 2, 1};
  for (int step = 0; step < steps; ++step) {
    for (int j = 0; j < n; ++j) stage[j] = u[j] = next[j];
    for (int s = 0; s < 4; ++s) {
      for (int j = 0; s > 0 && j < n; ++j) stage[j] = u[j] + when[s] * dt * rate[j];
      for (int j = 0; j < n; ++j) {
        rate[j] = average(source, j, h, (step + when[s]) * dt) -
                  a * (face(stage, n, j + 1) - face(stage, n, j)) / h;
        next[j] += weight[s] / 6 * dt * rate[j];
      }
    }
  }
  for (int j = 0; j < n; ++j) printf("%.17g %.17g\n", (j + 0.5) * h, next[j]);
}
