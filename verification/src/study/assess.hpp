#pragma once

#include "diagnosis/measure/evidence.hpp"
#include "diagnosis/rules/rules.hpp"
#include "model/conclusion.hpp"

namespace fdverify {

/// What went wrong in a set of runs. Unless its check passes, they are not worth judging.
struct Breakdown {
  AssessedCheck check{};
  BrokenLevels levels{};

  [[nodiscard]] bool is_fatal() const { return check.assessment.verdict != Verdict::pass; }
};
std::optional<Breakdown> find_breakdown(const Case& spec, Runner& runner, const Runs& runs,
                                        Refined refined);

/// The table's orders, with the verdict that the errors' fields lead to.
JudgedErrors assess_order(const Case& spec, Runner& runner, const Sequence& sequence,
                          const OrderClaim& claim, std::span<const double> own_orders = {},
                          const Lazy<std::optional<MixedTerms>>& mixed_terms = {});

}  // namespace fdverify
