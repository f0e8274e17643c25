#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "readers/tables/series.hpp"

// Least-squares fits of f = limit + sum of a_k*h^(p_k). Each is made with equal weights and with
// weights in proportion to 1/h, and the one with the smaller deviation is kept.

namespace fdverify {

struct PowerFit {
  std::vector<double> powers{};
  double limit = 0;
  double at_finest = 0;
  double deviation = HUGE_VAL;  ///< the standard deviation of the values about the fit
};

/// The best of the fits with these lists of powers.
PowerFit best_fit(std::span<const SeriesPoint> points,
                  const std::vector<std::vector<double>>& choices);

/// With one power, itself fitted. It takes at least four points.
PowerFit fit_free_power(std::span<const SeriesPoint> points);

}  // namespace fdverify
