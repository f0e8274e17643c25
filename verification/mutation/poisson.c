// -u_xx - u_yy = f on an oblong, by the five-point stencil and over-relaxation.
#include "harness.h"

static double* solve(int n) {
  const int row = n + 1;
  const double hx = 1.0 / n;
  const double hy = 1.5 / n;
  const double cx = 1 / (hx * hx);
  const double cy = 1 / (hy * hy);
  double* u = zeros(row * row);
  double* f = zeros(row * row);
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= n; ++i) {
      const double shape = exp(i * hx) * sin(2 * j * hy + 0.4);
      f[j * row + i] = 3 * shape;
      if (i == 0 || i == n || j == 0 || j == n) {
        u[j * row + i] = shape;
      }
    }
  }
  const double omega = 2 / (1 + sin(M_PI / n));
  double change = 1;
  for (int sweep = 0; sweep < 10 * n && change > 1e-12; ++sweep) {
    change = 0;
    for (int j = 1; j < n; ++j) {
      for (int i = 1; i < n; ++i) {
        const int at = j * row + i;
        const double sum = f[at] + cx * (u[at - 1] + u[at + 1]) + cy * (u[at - row] + u[at + row]);
        const double step = omega * (sum / (2 * (cx + cy)) - u[at]);
        u[at] += step;
        change = fmax(change, fabs(step));
      }
    }
  }
  return u;
}

int main(int argc, char** argv) { return run_plane(argc, argv, solve, 1.5); }
