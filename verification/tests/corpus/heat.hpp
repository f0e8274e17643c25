#pragma once

#include <cmath>
#include <cstdint>

#include "specimen.hpp"

namespace fdverify::corpus {

/// u_t = dx((1 + slope*x)*u_x) + f on [0, 1], with u = size*sin(k*x + phase +
/// drift*t)*exp(growth*t).
struct Rod {
  double size = 1;
  double k = 3;
  double phase = 0.5;
  double drift = 4;
  double growth = -1;
  double slope = 0;
  double end = 0.5;

  [[nodiscard]] double u(double x, double t) const {
    return size * std::sin(k * x + phase + drift * t) * std::exp(growth * t);
  }
  [[nodiscard]] double u_x(double x, double t) const { return k * u(x + pi / (2 * k), t); }
  [[nodiscard]] double f(double x, double t) const {
    return (growth + (1 + slope * x) * k * k) * u(x, t) + (drift / k - slope) * u_x(x, t);
  }
};

/// How the right end is closed. The left is always Dirichlet.
enum class Wall : std::uint8_t {
  dirichlet,
  ghost,
  first_order,     ///< (u[n] - u[n-1])/h = g
  half_ghost,      ///< the ghost value without its factor 2
  ghost_reversed,  ///< the slope taken along the wrong normal
  never_updated,   ///< Dirichlet, held at its first value
  one_node_in,     ///< Dirichlet, with the datum of x = 1 - h
};

/// The theta method. Each default is right.
struct Theta {
  Rod rod{};
  double weight = 0.5;
  Wall wall = Wall::dirichlet;
  double source_lag = 0;  ///< in steps
  double wall_lag = 0;
  double source_offset = 0;  ///< in cells
  double source_factor = 1;
  double diffusivity = 1;
  double face = 0.5;  ///< where between two nodes the coefficient is taken
  bool drops_slope_term = false;
  int extra_intervals = 0;  ///< in the h of the stencil
  int extra_steps = 0;
  bool sums_time = false;  ///< loops while t < end
  double end_factor = 1;
  bool reports_time = false;
  bool single = false;
};
Code theta_method(const Theta& method);

/// Crank-Nicolson on cell centres, with Dirichlet walls this many cells from the outer centres.
Code cell_centred(const Rod& rod, double wall_distance = 0.5);

/// Fourth-order differences and classical Runge-Kutta on a periodic rod, with a small diffusivity.
struct Stages {
  double source_time = 1;  ///< the multiple of each stage's own offset at which the source is taken
  std::array<double, 4> weights{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  double outer_weight = -1.0 / 12;
};
Code runge_kutta(const Stages& method);

}  // namespace fdverify::corpus
