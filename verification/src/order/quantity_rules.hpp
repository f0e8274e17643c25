#pragma once

#include <optional>
#include <span>
#include <vector>

#include "order/judge.hpp"

namespace fdverify {

/// What a quantity's values show beyond the table of their errors.
struct QuantityEvidence {
  OrderClaim claim{};
  Judgement table{};
  std::optional<double> exact{};
  std::vector<double> values{};  ///< coarsest first
  std::optional<CauseKind> blamed{};
  /// For each pair of levels, what is left of the error, with its sign, once the claimed term is
  /// extrapolated away; 0 where that is no more than round-off or a trace of the error.
  std::vector<double> remainders{};
  double remainder_order = not_measured;    ///< of the last two, if they have one sign
  std::vector<double> second_remainders{};  ///< the same, without the term after that one too
};

std::span<const Rule<QuantityEvidence>> quantity_rules();

}  // namespace fdverify
