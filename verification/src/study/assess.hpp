#pragma once

#include "diagnosis/measure/evidence.hpp"
#include "diagnosis/rules/rules.hpp"
#include "model/conclusion.hpp"

namespace fdverify {

/// Why a set of runs is not worth judging.
struct Breakdown {
  AssessedCheck check{};
  BrokenLevels levels{};
};
std::optional<Breakdown> find_breakdown(const Case& spec, Runner& runner, const Runs& runs,
                                        Refined refined);

/// The table's orders, with the verdict that the errors' fields lead to.
JudgedErrors assess_order(const Case& spec, Runner& runner, const Sequence& sequence,
                          const OrderClaim& claim,
                          const Lazy<std::optional<MixedTerms>>& mixed_terms = {});

}  // namespace fdverify
