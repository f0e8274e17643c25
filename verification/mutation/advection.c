// u_t + 0.8*u_x = 0, periodic, by third-order upwind differences and Shu and Osher's Runge-Kutta.
#include "harness.h"

static void euler(int n, double courant, double* from, double* to) {
  for (int j = 0; j < n; ++j) {
    const double far = from[(j + n - 2) % n];
    const double west = from[(j + n - 1) % n];
    const double east = from[(j + 1) % n];
    to[j] = from[j] - courant * (far - 6 * west + 3 * from[j] + 2 * east) / 6;
  }
}

static double* solve(int n, int steps, double t_end) {
  const double h = 1.0 / n;
  const double dt = t_end / steps;
  const double courant = 0.8 * dt / h;
  double* u = zeros(n);
  double* stage = zeros(n);
  double* next = zeros(n);
  for (int j = 0; j < n; ++j) {
    u[j] = exp(0.5 * sin(2 * M_PI * j * h));
  }
  for (int step = 0; step < steps; ++step) {
    euler(n, courant, u, stage);
    euler(n, courant, stage, next);
    for (int j = 0; j < n; ++j) {
      stage[j] = 0.75 * u[j] + 0.25 * next[j];
    }
    euler(n, courant, stage, next);
    for (int j = 0; j < n; ++j) {
      u[j] = (u[j] + 2 * next[j]) / 3;
    }
  }
  return u;
}

int main(int argc, char** argv) { return run_line(argc, argv, solve, 0); }
