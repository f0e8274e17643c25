#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fdverify/result.hpp"
#include "readers/tables/series.hpp"

namespace fdverify {

enum class Convergence : std::uint8_t { divergent, unchanged, oscillatory, monotone };

std::string to_string(Convergence convergence);

/// What the grids say about the error of the finest one's value. What they cannot say is NaN.
struct GridConvergence {
  Convergence convergence = Convergence::divergent;
  bool least_squares = false;
  double order = not_measured;
  double extrapolated = not_measured;
  double uncertainty = not_measured;  ///< in the quantity's own units
  double index = not_measured;        ///< the uncertainty as a fraction of the value
  double safety_factor = not_measured;
  std::vector<std::string> warnings{};
};

/// For three grids the procedure of Celik et al. (2008), and for more that of Eça and Hoekstra
/// (2014). Without a formal order, 2 is assumed. The points come coarsest first. Throws InputError
/// unless there are at least three, with finite values and different spacings.
GridConvergence grid_convergence(std::span<const SeriesPoint> points,
                                 std::optional<double> formal_order);

}  // namespace fdverify
