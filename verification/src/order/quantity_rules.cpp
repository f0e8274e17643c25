#include "order/quantity_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace fdverify {
namespace {

/// A remainder that is the same on the finest levels. A sound solver's falls at least fourfold from
/// each level to the next.
struct StandingOffset {
  double value = 0;
  std::ptrdiff_t count = 0;
};

StandingOffset standing_offset(const QuantityEvidence& evidence) {
  StandingOffset longest;
  for (const auto* all : {&evidence.second_remainders, &evidence.remainders}) {
    const auto differs = std::find_if(all->rbegin(), all->rend(), [&](double remainder) {
      return !(std::abs(remainder - all->back()) < threshold::same_size * std::abs(all->back()));
    });
    if (differs - all->rbegin() > longest.count) longest = {all->back(), differs - all->rbegin()};
  }
  return longest;
}

Explanation other_limit_cause(const QuantityEvidence& evidence) {
  const double offset = standing_offset(evidence).value;
  return {CauseKind::inconsistent,
          fmt::format("The values converge to {:.8g}, which is {:.2g} from {:.10g}. Look for a "
                      "wrong coefficient or datum, a loose tolerance, or too few digits in the "
                      "exact value.",
                      *evidence.exact + offset, std::abs(offset), *evidence.exact)};
}

std::optional<Finding> unchanging_value(const QuantityEvidence& evidence) {
  const std::vector<double>& values = evidence.values;
  if (evidence.exact || values.size() < 2 || !std::isfinite(values[0]) ||
      std::ranges::count(values, values[0]) != std::ssize(values))
    return std::nullopt;
  return Finding{Verdict::fail,
                 fmt::format("the value is {} on every level", values[0]),
                 {{CauseKind::not_refined,
                   "Check that the resolution reaches the solver, and print more digits."}}};
}

// Two terms of higher order can offset each other once, and so leave two remainders alike.
std::optional<Finding> hidden_offset(const QuantityEvidence& evidence) {
  const auto [offset, standing] = standing_offset(evidence);
  if (standing < 2) return std::nullopt;
  const std::string numbers =
      fmt::format("{} extrapolations give an error of {:.2g}", standing, offset);
  if (standing == 2) {
    return Finding{Verdict::inconclusive,
                   evidence.table.message + ", but a part of the error seems not to fall",
                   {{CauseKind::pre_asymptotic, "A finer level would settle it."}},
                   numbers};
  }
  return Finding{Verdict::fail,
                 evidence.table.message + ", but a part of the error does not fall at all",
                 {other_limit_cause(evidence)},
                 numbers};
}

// A*h^p - B*h^(p+1) falls more slowly than h^p once it has passed through zero.
std::optional<Finding> offsetting_term(const QuantityEvidence& evidence) {
  const std::optional<double>& order = evidence.claim.order;
  if (!order || !(evidence.table.order < *order) ||
      !(evidence.remainder_order > *order + threshold::higher_order))
    return std::nullopt;
  return Finding{Verdict::inconclusive,
                 "",
                 {{CauseKind::pre_asymptotic,
                   fmt::format("A term of order {:.1f} still offsets the one of order {:g}. Add "
                               "finer levels.",
                               evidence.remainder_order, *order)}}};
}

std::optional<Finding> other_limit(const QuantityEvidence& evidence) {
  if (standing_offset(evidence).count < 2 || evidence.table.leads_with(CauseKind::not_refined))
    return std::nullopt;
  return Finding{.causes = {other_limit_cause(evidence)}};
}

std::optional<Finding> low_order(const QuantityEvidence& evidence) {
  if (!evidence.blamed || !evidence.table.causes.empty() || !evidence.claim.order ||
      !(evidence.table.order < *evidence.claim.order))
    return std::nullopt;
  return Finding{
      .causes = {
          {*evidence.blamed,
           fmt::format("The error has order {:.2f} in {}. Look at the scheme, and at the "
                       "quadrature or interpolation that gives the quantity.",
                       evidence.table.order, evidence.blamed == CauseKind::time ? "dt" : "h")}}};
}

}  // namespace

std::span<const Rule<QuantityEvidence>> quantity_rules() {
  static constexpr auto rules = std::to_array<Rule<QuantityEvidence>>({
      {Stage::opening, "unchanging-value", unchanging_value},
      {Stage::hidden, "hidden-offset", hidden_offset},
      {Stage::failure, "offsetting-term", offsetting_term},
      {Stage::blame, "other-limit", other_limit},
      {Stage::fallback, "low-order", low_order},
  });
  return rules;
}

}  // namespace fdverify
