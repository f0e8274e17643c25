#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

/// The solver under test: u_t + u_x = 0 from a sine wave, on n nodes of the periodic [0, 1].
inline std::vector<double> upwind(std::size_t n, std::size_t steps, double dt) {
  const double h = 1 / static_cast<double>(n);
  std::vector<double> u(n);
  for (std::size_t j = 0; j < n; ++j)
    u[j] = std::sin(2 * std::numbers::pi * static_cast<double>(j) * h);
  for (std::size_t k = 0; k < steps; ++k) {
    const std::vector<double> old = u;
    for (std::size_t j = 0; j < n; ++j) u[j] -= dt / h * (old[j] - old[(j + n - 1) % n]);
  }
  return u;
}
