// u_t + dx(u^2/2) = 0.05*u_xx in flux form by the midpoint rule, with a travelling front.
#include "harness.h"

static double front(double x, double t) { return 0.6 - 0.4 * tanh(4 * (x - 0.3 - 0.6 * t)); }

static void fluxes(int n, double h, double* u, double* flux) {
  for (int j = 0; j < n; ++j) {
    const double mean = 0.5 * (u[j] + u[j + 1]);
    flux[j] = mean * mean / 2 - 0.05 * (u[j + 1] - u[j]) / h;
  }
}

static double* solve(int n, int steps, double t_end) {
  const double h = 1.0 / n;
  const double dt = t_end / steps;
  double* u = zeros(n + 1);
  double* half = zeros(n + 1);
  double* flux = zeros(n);
  for (int j = 0; j <= n; ++j) {
    u[j] = front(j * h, 0);
  }
  for (int step = 0; step < steps; ++step) {
    const double t = step * dt;
    fluxes(n, h, u, flux);
    for (int j = 1; j < n; ++j) {
      half[j] = u[j] - 0.5 * dt * (flux[j] - flux[j - 1]) / h;
    }
    half[0] = front(0, t + dt / 2);
    half[n] = front(1, t + dt / 2);
    fluxes(n, h, half, flux);
    for (int j = 1; j < n; ++j) {
      u[j] -= dt * (flux[j] - flux[j - 1]) / h;
    }
    u[0] = front(0, t + dt);
    u[n] = front(1, t + dt);
  }
  return u;
}

int main(int argc, char** argv) { return run_line(argc, argv, solve, 1); }
