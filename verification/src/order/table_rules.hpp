#pragma once

#include <span>
#include <vector>

#include "order/estimate.hpp"
#include "order/fit.hpp"

namespace fdverify {

/// What a table of errors shows.
struct TableEvidence {
  OrderClaim claim{};
  std::vector<Sample> samples{};  ///< coarsest first, with their round-off filled in
  std::size_t begin = 0;          ///< the levels from here to `end` are usable
  std::size_t end = 0;
  OrderEstimate estimate{};  ///< of those, if they are enough
  FittedOrder fit{};
  bool single_would_excuse = false;  ///< the unproven departures are all that stands against a pass
  Lazy<bool> within_a_cell{};

  [[nodiscard]] std::span<const Sample> usable() const {
    return std::span(samples).subspan(begin, end - begin);
  }
  [[nodiscard]] bool has_enough_levels() const {
    return end - begin >= (claim.differences ? 2 : 3);
  }
};

/// One of these always speaks.
std::span<const Rule<TableEvidence>> table_rules();

}  // namespace fdverify
