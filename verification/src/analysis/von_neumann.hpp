#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/linear_scheme.hpp"
#include "analysis/ranges.hpp"
#include "analysis/root_condition.hpp"

namespace fdverify::analysis {

/// A scheme on a grid of one spacing, with its parameters' values put in: only dt is left free.
struct SchemeOnGrid {
  Polynomial update{};
  Polynomial equation{};  ///< in coordinates in which the cells are square
  StepNumber number{};
  std::size_t dimension = 1;
  double h = 1;
  /// Terms of lower order were left out, as they may be when h -> 0.
  bool principal_only = false;

  [[nodiscard]] FourierSymbol at(double value) const { return {update, h, number.dt(value, h)}; }
};

/// Without a spacing, or where solutions of the equation itself grow and |G| <= 1 would ask too
/// much, only the terms that remain as h -> 0 at a fixed number are kept.
SchemeOnGrid on_grid(const LinearScheme& scheme, std::optional<double> h);

/// The numbers at which every mode meets the root condition: no factor lies outside the unit
/// circle, and none on it is repeated more often than the equation's order in time allows.
Ranges stable_ranges(const SchemeOnGrid& scheme, const RootCondition& condition);

/// Where a scheme for convection with diffusion is stable, in the plane of the two numbers.
struct Region {
  std::vector<double> courant{};
  std::vector<Ranges> r{};  ///< for each Courant number
  /// Such as "courant^2 <= 2*r"; empty unless they describe the whole region as sampled.
  std::vector<std::string> inequalities{};
};

/// The coefficient of the Courant number, if the equation is u_t + a*u_x = mu*u_xx or its like in
/// 2D.
std::optional<double> convection_speed(const LinearScheme& scheme);

/// The scheme must have a convection speed. Nothing if it is too large for exact arithmetic.
std::optional<Region> stable_region(const LinearScheme& scheme, const std::vector<double>& courant);

}  // namespace fdverify::analysis
