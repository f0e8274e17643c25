#pragma once

#include <vector>

#include "field/difference.hpp"
#include "run/run.hpp"

namespace fdverify {

/// Takes out of a run's frames the constants and scales that expect.up_to leaves free. They are
/// fitted to the exact solution; without one, to a mean of 0 or a mean square of 1.
class FreedomFit {
 public:
  FreedomFit(const Case& spec, const Run& run) : spec_(spec), run_(run) {}

  /// Valid until the next call.
  std::span<const double> adjust(std::span<const double> values, double t);

  /// As round_off_of, for the last frame: it was rounded before it was adjusted.
  [[nodiscard]] std::vector<RoundOff> round_off(const Scales& scales,
                                                const std::vector<double>& sizes) const;

 private:
  const Case& spec_;
  const Run& run_;
  Field given_;
  Field adjusted_;
  std::vector<Adjustment> adjustments_;
};

}  // namespace fdverify
