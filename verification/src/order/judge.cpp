#include "order/judge.hpp"

#include <algorithm>
#include <cmath>

#include "model/thresholds.hpp"
#include "order/floor.hpp"
#include "order/table_rules.hpp"

namespace fdverify {
namespace {

void leave_out(Judgement& judgement, std::size_t from, std::size_t to, const std::string& note) {
  for (std::size_t i = from; i < to; ++i) {
    judgement.levels[i].used = false;
    judgement.levels[i].note = note;
  }
}

// The first level of the asymptotic range, which keeps at least three.
std::size_t first_asymptotic(std::span<const Sample> samples, double tolerance) {
  const std::size_t last = samples.size() - 1;
  const double order = pair_order(samples[last - 1], samples[last]);
  std::size_t first = last - std::min<std::size_t>(last, 2);
  while (first > 0 && std::abs(pair_order(samples[first - 1], samples[first]) - order) <=
                          asymptotic_band(order, tolerance) / 2) {
    --first;
  }
  return first;
}

// An error far above the solution, or none at all, is an accident of a coarse grid.
std::size_t first_meaningful(std::span<const Sample> samples) {
  const auto accident = [](const Sample& s) {
    return s.error <= s.rounding || (s.size > 0 && s.error > threshold::overwhelming * s.size);
  };
  std::size_t first = 0;
  while (first < samples.size() && accident(samples[first])) ++first;
  const bool rest_is_real =
      first < samples.size() && samples[first].error > samples[first].round_off;
  return rest_is_real ? first : 0;
}

bool is_measured(const Sample& sample) { return std::isfinite(sample.error) && sample.error >= 0; }

bool single_would_excuse(std::span<const Sample> usable, std::span<const Sample> all,
                         const OrderClaim& claim) {
  if (std::ranges::count(usable, Departure::unproven, &Sample::departure) == 0) return false;
  std::vector excused(all.begin(), all.end());
  for (Sample& sample : excused) {
    if (sample.departure == Departure::unproven) sample.departure = Departure::noise;
  }
  const auto kept = usable.first(std::min(usable.size(), levels_above_round_off(excused, claim)));
  return kept.size() < usable.size() &&
         (kept.size() < 3 || verdict_of(estimate_order(kept, claim), claim) != Verdict::fail);
}

// Chooses the usable levels, and notes in the judgement why the others are not.
TableEvidence measure_table(std::span<const Sample> given, const OrderClaim& claim,
                            Judgement& judgement) {
  TableEvidence table{.claim = claim, .samples = {given.begin(), given.end()}};
  bool sound = true;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (i > 0) judgement.levels[i].order = pair_order(given[i - 1], given[i]);
    if (!is_measured(given[i])) leave_out(judgement, i, i + 1, "non-finite");
    sound = sound && is_measured(given[i]) &&
            (i == 0 || (given[i].spacing > 0 && given[i].spacing < given[i - 1].spacing));
  }
  if (!sound) return table;

  table.samples = with_round_off(given, claim.floor);
  table.begin = first_meaningful(table.samples);
  table.end =
      table.begin + levels_above_round_off(std::span(table.samples).subspan(table.begin), claim);
  leave_out(judgement, 0, table.begin, "pre-asymptotic");
  if (table.end < given.size()) {
    leave_out(judgement, table.end, given.size(),
              table.samples[table.end].round_off <= claim.floor ? "floor" : "round-off");
  }
  const auto usable = table.usable();
  if (std::ranges::count(usable, 0.0, &Sample::error) > 0) return table;
  if (usable.size() >= 2) judgement.order = judgement.levels[table.end - 1].order;
  if (!table.has_enough_levels()) return table;

  judgement.swings = recent_swing(usable) > claim.tolerance() / 4;
  table.estimate = estimate_order(usable, claim);
  const bool converges = verdict_of(table.estimate, claim) != Verdict::fail &&
                         table.estimate.course != Course::scatter;
  const std::size_t first = converges ? first_asymptotic(usable, claim.tolerance()) : 0;
  leave_out(judgement, table.begin, table.begin + first, "pre-asymptotic");
  table.fit = fit_order(usable.subspan(first));
  table.single_would_excuse =
      single_would_excuse(usable, std::span(table.samples).subspan(table.begin), claim);
  return table;
}

}  // namespace

Judgement judge_order(std::span<const Sample> samples, const OrderClaim& claim,
                      Lazy<bool> within_a_cell) {
  Judgement judgement;
  judgement.levels.resize(samples.size());
  TableEvidence table = measure_table(samples, claim, judgement);
  table.within_a_cell = std::move(within_a_cell);
  static_cast<Assessment&>(judgement) = combine(table_rules(), table);
  judgement.fitted_order = table.fit.order;
  judgement.fitted_order_low = table.fit.low;
  judgement.fitted_order_high = table.fit.high;
  judgement.finer_would_help = judgement.verdict == Verdict::inconclusive &&
                               !judgement.leads_with(CauseKind::exact) &&
                               (table.end == samples.size() || table.single_would_excuse) &&
                               (samples.empty() || samples.back().error > claim.floor);
  return judgement;
}

void record_orders(const Judgement& judgement, CaseResult& result) {
  result.order = judgement.order;
  result.fitted_order = judgement.fitted_order;
  result.fitted_order_low = judgement.fitted_order_low;
  result.fitted_order_high = judgement.fitted_order_high;
  for (std::size_t i = 0; i < judgement.levels.size(); ++i) {
    result.levels[i].order = judgement.levels[i].order;
    result.levels[i].used = judgement.levels[i].used;
    result.levels[i].note = judgement.levels[i].note;
  }
}

}  // namespace fdverify
