#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "analysis/fourier.hpp"

namespace fdverify::analysis {

/// A margin, which is of size 1 at most, counts as negative only beyond this: some 400 roundings.
inline constexpr double sign_tolerance = 1e-13;

/// A mode as log|tan(theta/2)| on each axis, which spreads out the longest and shortest waves.
struct ModePoint {
  std::array<double, 2> log_tangent{};
  double y_sign = 1;
  double margin = 0;

  [[nodiscard]] Angles angles() const;
};

using Margin = std::function<double(const ModePoint&)>;

/// The lowest local minima of a function of the mode; or just one point at which it is negative.
/// Its degree along each axis sets the number of samples, and x varies fastest among them.
/// `last_negative` is where a search on a like function last found it negative. That place is
/// looked at first, since near a limit it shrinks to a spot that the samples miss.
std::vector<ModePoint> lowest_modes(const Margin& margin, const std::array<std::size_t, 2>& degree,
                                    std::optional<ModePoint>& last_negative);

}  // namespace fdverify::analysis
