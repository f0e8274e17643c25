#include "order/table_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/thresholds.hpp"

namespace fdverify {
namespace {

std::string level_name(const Sample& sample) {
  return sample.n > 0 ? fmt::format("n = {}", sample.n)
                      : fmt::format("spacing {:.3g}", sample.spacing);
}

std::string expectation_text(const OrderClaim& claim) {
  if (!claim.order) return "";
  return claim.at_least ? fmt::format(", expected at least {:g}", *claim.order)
                        : fmt::format(", expected {:g} ± {:g}", *claim.order, claim.tolerance());
}

std::string orders_text(std::span<const Sample> samples) {
  constexpr std::size_t most_shown = 5;
  std::string text;
  for (std::size_t i = samples.size() - std::min(samples.size() - 1, most_shown);
       i < samples.size(); ++i) {
    text += fmt::format("{}{:.2f}", text.empty() ? "" : ", ",
                        as_shown(pair_order(samples[i - 1], samples[i])));
  }
  return text;
}

// The cause `round-off`, if that ended the ladder.
std::vector<Explanation> round_off_causes(const TableEvidence& table, const char* advice = "") {
  if (table.end == table.samples.size()) return {};
  const Sample& first = table.samples[table.end];
  if (first.round_off <= table.claim.floor) {
    return {{CauseKind::round_off,
             fmt::format("From {} the errors meet the declared floor of {:.2g}.{}",
                         level_name(first), table.claim.floor, advice)}};
  }
  return {
      {CauseKind::round_off,
       fmt::format("From {} the errors leave their trend by no more than round-off accounts for "
                   "(error {:.2g}, round-off up to {:.2g}), so those levels are left out.{}",
                   level_name(first), first.error, first.round_off, advice)}};
}

std::optional<Finding> non_finite_error(const TableEvidence& table) {
  for (const Sample& sample : table.samples) {
    if (std::isfinite(sample.error) && sample.error >= 0) continue;
    return Finding{Verdict::fail,
                   fmt::format("the error at {} is {}", level_name(sample), sample.error),
                   {{CauseKind::non_finite,
                     "No order can be taken from such an error. Look for a blow-up, a "
                     "division by zero or a value that was never set."}}};
  }
  return std::nullopt;
}

std::optional<Finding> unrefined_spacing(const TableEvidence& table) {
  const std::vector<Sample>& samples = table.samples;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i].spacing > 0 && samples[i].spacing < samples[i - 1].spacing) continue;
    return Finding{
        Verdict::fail,
        "the spacing does not fall from each level to the next",
        {{CauseKind::not_refined, fmt::format("Level {} has spacing {:g}, after {:g}.", i + 1,
                                              samples[i].spacing, samples[i - 1].spacing)}}};
  }
  return std::nullopt;
}

// Errors that are all within the bound on round-off may still be those of a ladder that starts too
// fine. If the solution is reproduced, they start at the rounding itself and do not fall.
std::optional<Finding> reproduced_solution(const TableEvidence& table) {
  if (table.end > 0 || table.samples.empty()) return std::nullopt;
  const Sample& first = table.samples.front();
  const bool only_rounding = first.error <= threshold::few_roundings * first.rounding &&
                             first.error <= threshold::noise_spread * table.samples.back().error;
  if (!only_rounding && first.error > threshold::double_noise * (first.size > 0 ? first.size : 1))
    return std::nullopt;
  return Finding{
      Verdict::inconclusive,
      "the errors are at round-off on every level",
      {{CauseKind::exact,
        "The method reproduces this solution, which therefore tests nothing. Take "
        "one with more derivatives, such as a sine, or another time step."}},
      fmt::format("first error {:.2g}, round-off up to {:.2g}", first.error, first.round_off)};
}

std::optional<Finding> zero_error(const TableEvidence& table) {
  if (std::ranges::count(table.usable(), 0.0, &Sample::error) == 0) return std::nullopt;
  std::vector<Explanation> causes = round_off_causes(table);
  causes.insert(causes.begin(),
                {CauseKind::exact,
                 "No order can be taken from a zero error. Check that the solution is not "
                 "being compared with itself."});
  return Finding{Verdict::inconclusive, "the error is zero on some levels but not on all", causes};
}

std::optional<Finding> few_levels(const TableEvidence& table) {
  if (table.has_enough_levels()) return std::nullopt;
  constexpr std::array counts{"are none", "is one", "are two"};
  const std::size_t usable = table.usable().size();
  std::vector<Explanation> causes = round_off_causes(
      table, " Start from coarser levels, take a less smooth solution, or deliver more digits.");
  if (causes.empty())
    causes = {{CauseKind::pre_asymptotic, "Too few levels can be used. Add finer ones."}};
  return Finding{Verdict::inconclusive,
                 fmt::format("an order takes three usable levels, and there {}",
                             counts.at(usable + (table.claim.differences && usable > 0 ? 1 : 0))),
                 causes};
}

std::string order_line(const TableEvidence& table) {
  const auto used = table.usable();
  return fmt::format("{} order {:.2f}{}", table.claim.norm,
                     as_shown(pair_order(used[used.size() - 2], used.back())),
                     expectation_text(table.claim));
}

// Fine levels may fall at the claimed order from a height that the coarse ones never had. Only a
// coarse grid that misses the solution altogether, on which the error is nothing, is an accident.
std::optional<Finding> coarse_level_better(const TableEvidence& table) {
  if (verdict_of(table.estimate, table.claim) == Verdict::fail || table.end < 3)
    return std::nullopt;
  const Sample& finest = table.samples[table.end - 1];
  const Sample& before = table.samples[table.end - 2];
  const double order = table.claim.order.value_or(pair_order(before, finest));
  const double reached = before.error * std::pow(finest.spacing / before.spacing, order);
  const bool small = reached < threshold::unresolved * finest.size;
  for (const Sample& coarse : std::span(table.samples).first(table.end - 2)) {
    if (coarse.error >= std::min(reached, before.error) ||
        (small && coarse.error <= coarse.rounding))
      continue;
    const std::string message =
        fmt::format("{}, but the error at {} is {:.3g}, and at {} only {:.3g}", order_line(table),
                    level_name(finest), finest.error, level_name(coarse), coarse.error);
    if (small || reached < threshold::overwhelming * coarse.error ||
        coarse.error <= coarse.rounding) {
      return Finding{.verdict = Verdict::inconclusive,
                     .message = message,
                     .warning = "refinement has yet to improve on a coarse level; add finer ones"};
    }
    return Finding{Verdict::fail,
                   message,
                   {{CauseKind::unstable,
                     "The solution has blown up, and what is left of that only falls from a great "
                     "height. Look at the time step."}}};
  }
  return std::nullopt;
}

// What a table alone can say of a failure. A steady but low order has no cause here.
std::optional<Explanation> failure_cause(const TableEvidence& table) {
  const auto used = table.usable();
  const Sample& finest = used.back();
  const Sample& before = used[used.size() - 2];
  const auto repeats = [&](const Sample& other) {
    return std::abs(finest.error - other.error) <= threshold::identical * finest.error;
  };
  const bool scatters = table.estimate.course == Course::scatter;
  const double order = pair_order(before, finest);
  if (table.claim.order && table.estimate.low > *table.claim.order) {
    return Explanation{
        CauseKind::too_high,
        fmt::format("The orders are {}. Either the method is better than claimed, or its "
                    "leading error vanishes for this solution, grid or step and goes "
                    "untested. Try a less special one, or expect a least order.",
                    orders_text(used))};
  }
  if (scatters && table.fit.order < threshold::order_noise) {
    return Explanation{
        CauseKind::inconsistent,
        fmt::format(
            "The orders are {}: the errors go up and down, and do not fall. Look for a loose "
            "iteration tolerance, or a final time that differs between the levels.",
            orders_text(used))};
  }
  if (order < threshold::growing_order) {
    return Explanation{
        CauseKind::unstable,
        fmt::format("The error grows with refinement, from {:.3g} at {} to {:.3g} "
                    "at {}. Look at the time step.",
                    before.error, level_name(before), finest.error, level_name(finest))};
  }
  if (order >= threshold::least_order) return std::nullopt;
  if (repeats(before) && repeats(used.front())) {
    return Explanation{CauseKind::not_refined,
                       fmt::format("The error is {:.6g} on every level. Check that the "
                                   "resolution reaches the solver.",
                                   finest.error)};
  }
  return Explanation{
      CauseKind::inconsistent,
      fmt::format("The error stops falling at {:.3g}, and round-off accounts for no more "
                  "than {:.2g}. Look for a wrong coefficient or term, a loose iteration "
                  "tolerance, or a spacing that was not refined.",
                  finest.error, finest.round_off)};
}

std::optional<Finding> observed_order(const TableEvidence& table) {
  const auto used = table.usable();
  const OrderEstimate& estimate = table.estimate;
  const std::string orders = orders_text(used);
  const bool scatters = estimate.course == Course::scatter;
  Finding finding{verdict_of(estimate, table.claim), order_line(table), round_off_causes(table),
                  fmt::format("the orders {} lead to between {:.2f} and {:.2f}", orders,
                              as_shown(estimate.low), as_shown(estimate.high))};
  std::optional<Explanation> cause;
  if (finding.verdict == Verdict::fail) {
    cause = failure_cause(table);
  } else if (finding.verdict == Verdict::inconclusive && estimate.approaches) {
    cause = {
        CauseKind::pre_asymptotic,
        fmt::format("The orders are {}: they have not yet arrived. Add finer levels.", orders)};
  } else if (finding.verdict == Verdict::inconclusive) {
    finding.warning = fmt::format(
        "the orders are {}: they {}; finer levels would tell", orders,
        scatters ? "go up and down"
                 : "have not settled, and an error of lower order may be beginning to show");
  } else if (scatters) {
    finding.message += fmt::format("; the pairs scatter, and the fit gives {:.2f}", estimate.low);
  } else if (verdict_of({estimate.low, estimate.high}, table.claim) != Verdict::pass) {
    finding.message += "; it agrees once dt's rounding to whole steps is allowed for";
  }
  if (cause) finding.causes.insert(finding.causes.begin(), std::move(*cause));
  return finding;
}

// Single-precision arithmetic leaves smooth errors too, so one such level proves no fault.
std::optional<Finding> unproven_round_off(const TableEvidence& table) {
  if (!table.single_would_excuse) return std::nullopt;
  const Sample& first = *std::ranges::find(table.samples, Departure::unproven, &Sample::departure);
  return Finding{
      Verdict::inconclusive,
      order_line(table),
      {{CauseKind::round_off,
        fmt::format(
            "At {} the error leaves its trend by a smooth part, which is more than the rounding of "
            "the output. Only arithmetic in single precision could excuse it, and nothing shows "
            "that yet. "
            "Deliver more digits, or add a finer level.",
            level_name(first))}},
      fmt::format("error {:.3g}, rounding {:.2g}, single precision at its worst {:.2g}",
                  first.error, first.rounding, first.round_off)};
}

std::optional<Finding> jump_in_cell(const TableEvidence& table) {
  if (std::isnan(table.fit.order) || !*table.within_a_cell) return std::nullopt;
  return Finding{Verdict::pass,
                 order_line(table) +
                     "; all levels agree with it, given where the jump lies in its cell on each"};
}

}  // namespace

std::span<const Rule<TableEvidence>> table_rules() {
  static constexpr auto rules = std::to_array<Rule<TableEvidence>>({
      {Stage::opening, "non-finite-error", non_finite_error},
      {Stage::opening, "unrefined-spacing", unrefined_spacing},
      {Stage::opening, "reproduced-solution", reproduced_solution},
      {Stage::opening, "zero-error", zero_error},
      {Stage::opening, "few-levels", few_levels},
      {Stage::opening, "coarse-level-better", coarse_level_better},
      {Stage::opening, "observed-order", observed_order},
      {Stage::excuse, "jump-in-cell", jump_in_cell},
      {Stage::excuse, "unproven-round-off", unproven_round_off},
  });
  return rules;
}

}  // namespace fdverify
