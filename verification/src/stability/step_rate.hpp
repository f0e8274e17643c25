#pragma once

#include <optional>
#include <vector>

#include "analysis/linear_scheme.hpp"
#include "fdverify/grid.hpp"

namespace fdverify {

/// How a problem's dimensionless number follows from dt on one grid: number = rate*dt, taken where
/// that is largest.
struct StepRate {
  double power = 1;  ///< of h: 1 for the Courant number, 2 for r
  double rate = 0;
  /// Of convection and reaction. Among points of one rate, as under a constant viscosity, it
  /// decides.
  double lower_rate = 0;
  double h = 0;                    ///< the local spacing there
  std::vector<double> spacings{};  ///< and that along every axis
  Values point{};                  ///< the coordinates, t and the unknowns there
  /// Disturbances travel out of the domain, or out of its fastest part, and stop growing there.
  bool convective = false;
  /// Nothing sets a length: no variable coefficient, lower-order term, Robin wall or stretching.
  /// The stability limit then hardly depends on n.
  bool scale_free = false;
  /// A term or a wall feeds the solution, so that growth alone is no sign of instability.
  bool physical_growth = false;

  [[nodiscard]] std::string name() const { return analysis::StepNumber{.power = power}.name(); }
};

/// Nonlinear coefficients are taken on the exact solution, if there is one, or else on the initial
/// data. Nothing if the problem is steady, or is no set of equations for time derivatives.
std::optional<StepRate> step_rate(const Problem& problem, const std::vector<Expr>& exact,
                                  const Resolution& resolution);

}  // namespace fdverify
