#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/quantity.hpp"
#include "order/judge.hpp"

namespace fdverify {

/// A quantity on one level.
struct QuantityLevel {
  double spacing = not_measured;
  std::size_t n = 0;  ///< intervals in each direction; 0 if unknown
  double value = not_measured;
  double rounding = 0;   ///< half a unit of its last digit
  double shortened = 1;  ///< as in a Sample
};

struct JudgedQuantity {
  Judgement judgement{};
  QuantityResult result{};
};

/// Judges the values, coarsest first, against the exact one, or else each against the next.
/// `blamed` is the cause of a low order, if the ladder refines just one of space and time.
JudgedQuantity judge_quantity(std::span<const QuantityLevel> levels,
                              const QuantityExpectation& expected,
                              std::optional<CauseKind> blamed = {});

}  // namespace fdverify
