// u_t = 0.7*u_xx + f by Crank-Nicolson, with a Dirichlet wall at 0 and a Neumann wall at 1.
#include "harness.h"

static double* solve(int n, int steps, double t_end) {
  const double h = 1.0 / n;
  const double dt = t_end / steps;
  const double r = 0.7 * dt / (2 * h * h);
  double* u = zeros(n + 2);
  double* right = zeros(n + 1);
  double* ratio = zeros(n + 1);
  for (int j = 0; j <= n; ++j) {
    u[j] = sin(3 * j * h + 0.5);
  }
  for (int step = 0; step < steps; ++step) {
    const double t = step * dt;
    u[n + 1] = u[n - 1] + 2 * h * 3 * cos(3.5 + 2 * t);
    for (int j = 1; j <= n; ++j) {
      const double phase = 3 * j * h + 0.5 + 2 * (t + 0.5 * dt);
      const double source = 2 * cos(phase) + 6.3 * sin(phase);
      right[j] = u[j] + r * (u[j - 1] - 2 * u[j] + u[j + 1]) + dt * source;
    }
    right[0] = sin(0.5 + 2 * (t + dt));
    right[n] += 2 * r * h * 3 * cos(3.5 + 2 * (t + dt));
    for (int j = 1; j <= n; ++j) {
      const double below = j < n ? r : 2 * r;
      const double pivot = 1 + 2 * r - below * ratio[j - 1];
      ratio[j] = r / pivot;
      right[j] = (right[j] + below * right[j - 1]) / pivot;
    }
    u[n] = right[n];
    for (int j = n - 1; j >= 0; --j) {
      u[j] = right[j] + ratio[j] * u[j + 1];
    }
  }
  return u;
}

int main(int argc, char** argv) { return run_line(argc, argv, solve, 1); }
