// u_tt = 1.44*u_xx by leapfrog with a Taylor start, between moving walls.
#include "harness.h"

static double* solve(int n, int steps, double t_end) {
  const double h = 1.0 / n;
  const double dt = t_end / steps;
  const double courant = 1.2 * dt / h;
  const double square = courant * courant;
  double* old = zeros(n + 1);
  double* u = zeros(n + 1);
  double* next = zeros(n + 1);
  for (int j = 0; j <= n; ++j) {
    u[j] = sin(3 * j * h + 0.4);
  }
  for (int step = 1; step <= steps; ++step) {
    const double t = step * dt;
    for (int j = 1; j < n; ++j) {
      const double bend = square * (u[j - 1] - 2 * u[j] + u[j + 1]);
      if (step == 1) {
        next[j] = u[j] - dt * 3.6 * cos(3 * j * h + 0.4) + 0.5 * bend;
      } else {
        next[j] = 2 * u[j] - old[j] + bend;
      }
    }
    next[0] = sin(0.4 - 3.6 * t);
    next[n] = sin(3.4 - 3.6 * t);
    for (int j = 0; j <= n; ++j) {
      old[j] = u[j];
      u[j] = next[j];
    }
  }
  return u;
}

int main(int argc, char** argv) { return run_line(argc, argv, solve, 1); }
