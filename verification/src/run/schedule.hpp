#pragma once

#include <vector>

#include "model/case.hpp"

namespace fdverify {

/// The steps at which one job wants a frame.
struct Schedule {
  std::size_t stride = 0;   ///< every so many steps, from 0
  std::size_t opening = 0;  ///< and every step up to this one
  std::vector<std::size_t> listed{};

  /// The first of them that is not before this step.
  [[nodiscard]] std::size_t from(std::size_t step) const;
  [[nodiscard]] bool has(std::size_t step) const { return from(step) == step; }
};

/// Where the case wants the error taken.
Schedule error_schedule(const Case& spec, const Resolution& level);

/// Where the solution's size is looked at, and if `monitored` its properties too.
Schedule monitor_schedule(const Case& spec, const Resolution& level, bool monitored);

/// About sixty frames, evenly spaced.
Schedule spread_over(const Resolution& level);

}  // namespace fdverify
