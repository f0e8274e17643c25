#pragma once

#include <span>
#include <vector>

#include "field/field.hpp"

namespace fdverify {

/// Means over boxes of neighbouring points, which keep a smooth field and average noise away.
class BoxMeans {
 public:
  explicit BoxMeans(const Points& points);

  /// Each value replaced by the mean of its box.
  [[nodiscard]] Field operator()(std::span<const double> field) const;
  /// The share of these values' rounding that the means keep, in the mean square. Equal values are
  /// rounded alike, so only distinct ones count.
  [[nodiscard]] double noise_share(std::span<const double> values) const;

 private:
  std::vector<std::vector<std::size_t>> boxes_;
};

}  // namespace fdverify
