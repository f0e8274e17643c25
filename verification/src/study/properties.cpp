#include "study/properties.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/expression.hpp"
#include "model/study_plan.hpp"
#include "study/assess.hpp"

namespace fdverify {
namespace {

Verdict passes_if(bool holds) { return holds ? Verdict::pass : Verdict::fail; }

double largest_of(const Case& spec, const Run& run, double RoundOff::* part) {
  double largest = 0;
  for (const std::size_t k : spec.plan->expect.unknowns)
    largest = std::max(largest, run.round_off[k].*part);
  return largest;
}

// A property is a yes or no, so it gets the benefit of round-off only where that is small.
double slack_of(const Case& spec, const Run& run) {
  return std::max(spec.plan->expect.floor, largest_of(spec, run, &RoundOff::repeatable));
}

std::string at_time(const Case& spec, double t) {
  return spec.problem.time ? fmt::format(" at t = {:.4g}", t) : "";
}

std::string how_often(const Case& spec, const Runs& runs) {
  const std::size_t stride = runs.back()->watched.stride;
  if (!spec.problem.time || stride == 1) return "";
  return stride == 0 ? " (seen at the final time only)"
                     : fmt::format(" (the finest level seen every {} steps)", stride);
}

AssessedCheck check_exact(const Case& spec, const Sequence& ladder) {
  const Expectation& expect = spec.plan->expect;
  double largest = 0;
  for (const auto& run : ladder.runs) {
    for (const std::size_t k : expect.unknowns) {
      const double error = run->errors[k].max;
      const double allowed = std::max(expect.floor, run->round_off[k].bound);
      largest = std::max(largest, error);
      if (error <= allowed) continue;
      return simple_check(
          CheckKind::exact, Verdict::fail,
          fmt::format("the error at {} is {:.3g}, and round-off accounts for only {:.2g}",
                      name_of(spec, *run), error, allowed));
    }
  }
  return simple_check(CheckKind::exact, Verdict::pass,
                      fmt::format("exact to round-off: the largest error is {:.2g}", largest));
}

AssessedCheck check_max_error(const Case& spec, const Run& finest) {
  const Expectation& expect = spec.plan->expect;
  const double error = in_norm(combined(finest.errors, expect.unknowns), expect.norm);
  return simple_check(CheckKind::max_error, passes_if(error <= *expect.max_error),
                      fmt::format("{} error {:.3g} at {}, expected at most {:g}", expect.norm,
                                  error, name_of(spec, finest), *expect.max_error));
}

AssessedCheck check_bounds(const Case& spec, const Runs& runs) {
  const Interval& bounds = *spec.plan->expect.bounds;
  for (std::size_t i = runs.size(); i-- > 0;) {
    const MonitoredProperties& seen = runs[i]->watched;
    const double over = seen.highest.value - bounds.hi;
    const double under = bounds.lo - seen.lowest.value;
    if (std::max(over, under) <= slack_of(spec, *runs[i])) continue;
    const Extreme& worst = over > under ? seen.highest : seen.lowest;
    return simple_check(
        CheckKind::bounds, Verdict::fail,
        fmt::format("the solution reaches {:.6g}{} with {}, {:.3g} outside [{:g}, {:g}]",
                    worst.value, at_time(spec, worst.t), name_of(spec, *runs[i]),
                    std::max(over, under), bounds.lo, bounds.hi));
  }
  return simple_check(CheckKind::bounds, Verdict::pass,
                      fmt::format("the solution stays within [{:g}, {:g}]{}", bounds.lo, bounds.hi,
                                  how_often(spec, runs)));
}

AssessedCheck check_variation(const Case& spec, const Runs& runs) {
  for (std::size_t i = runs.size(); i-- > 0;) {
    const Run& run = *runs[i];
    const auto& gain = run.watched.variation_gain;
    if (!gain) {
      return simple_check(CheckKind::total_variation, Verdict::inconclusive,
                          "the total variation needs the initial data and values on a tensor grid");
    }
    const double faces = volume_of(spec.problem) / spec.problem.space[0].length();
    const double noise =
        2 * static_cast<double>(run.resolution.n) * largest_of(spec, run, &RoundOff::rounding);
    if (gain->value <= faces * (slack_of(spec, run) + noise)) continue;
    return simple_check(CheckKind::total_variation, Verdict::fail,
                        fmt::format("the total variation has grown by {:.3g}{} with {}",
                                    gain->value, at_time(spec, gain->t), name_of(spec, run)));
  }
  return simple_check(CheckKind::total_variation, Verdict::pass,
                      "the total variation never grows" + how_often(spec, runs));
}

AssessedCheck check_conservation(const Case& spec, const Runs& runs, std::size_t which) {
  const std::string density =
      to_string(spec.plan->expect.densities[which], spec.problem.coordinates);
  const bool has_space = spec.problem.dimension() > 0;
  const std::string kept = has_space ? "the integral of " + density : density;
  for (std::size_t i = runs.size(); i-- > 0;) {
    const Run& run = *runs[i];
    const ConservationError& balance = run.watched.balances[which];
    if (std::isnan(balance.imbalance)) {
      return simple_check(
          CheckKind::conservation, Verdict::inconclusive,
          fmt::format("how much {} crosses the boundary is not known: give problem.exact, or "
                      "close the boundary",
                      density));
    }
    const double size = largest_of(spec, run, &RoundOff::size);
    const double relative = size > 0 ? largest_of(spec, run, &RoundOff::bound) / size : 0;
    const double allowed = balance.leeway + 2 * relative * balance.mass + spec.plan->expect.floor;
    // Through an open boundary the books balance only in the limit, which the finest level is
    // nearest.
    if (balance.imbalance <= allowed || (balance.leeway > 0 && i + 1 < runs.size())) continue;
    return simple_check(
        CheckKind::conservation, Verdict::fail,
        fmt::format("{} is out by {:.3g}{} with {}{}; {:.2g} is allowed", kept, balance.imbalance,
                    at_time(spec, balance.t), name_of(spec, run),
                    has_space ? ", beyond what crosses the boundary" : "", allowed));
  }
  return simple_check(
      CheckKind::conservation, Verdict::pass,
      fmt::format("{} is conserved to {:.2g}{}", kept,
                  runs.back()->watched.balances[which].imbalance, how_often(spec, runs)));
}

AssessedCheck check_front(const Case& spec, const Run& finest) {
  const Expectation& expect = spec.plan->expect;
  if (!is_line(finest.points_of(expect.unknowns[0]))) {
    return simple_check(CheckKind::shock_position, Verdict::inconclusive,
                        "a front can be found only on a line of nodes");
  }
  const Interval& domain = spec.problem.space[0];
  const auto nodes = finest.points_of(expect.unknowns[0]).axis(0);
  std::vector<Snapshot> moments = finest.moments;
  if (moments.empty()) moments.push_back({final_time(spec.problem), finest.values});
  double worst = 0;
  for (const Snapshot& moment : moments) {
    double expected = evaluate(*expect.shock_position, {{"t", moment.t}});
    if (spec.problem.periodic(0)) {
      expected -= domain.length() * std::floor((expected - domain.lo) / domain.length());
    }
    const auto front = find_front(nodes, finest.part(moment.values, expect.unknowns[0]), expected);
    if (!front) {
      return simple_check(
          CheckKind::shock_position, Verdict::fail,
          fmt::format("there is no steep front{} with {}; one is expected at x = {:.6g}",
                      at_time(spec, moment.t), name_of(spec, finest), expected));
    }
    const double cell = cell_at(nodes, front->position);
    const double miss = std::abs(front->position - expected);
    if (!(miss <= front_leeway(front->width, cell))) {
      return simple_check(
          CheckKind::shock_position, Verdict::fail,
          fmt::format("the front is at x = {:.6g}{}, {:.1f} cells from {:.6g}", front->position,
                      at_time(spec, moment.t), miss / cell, expected));
    }
    worst = std::max(worst, miss / cell);
  }
  return simple_check(CheckKind::shock_position, Verdict::pass,
                      fmt::format("the front is within {:.2f} cells of {} with {}", worst,
                                  to_string(*expect.shock_position), name_of(spec, finest)));
}

void check_away(const Case& spec, const Sequence& ladder, std::vector<AssessedCheck>& checks) {
  const Expectation& expect = spec.plan->expect;
  const AwayFromFront& away = *expect.away_from_front;
  const std::string where = fmt::format("further than {:g} from the front", away.distance);
  const Run& finest = *ladder.runs.back();
  if (std::isnan(finest.away.max)) {
    checks.push_back(
        simple_check(CheckKind::away_from_front, Verdict::inconclusive, "no point lies " + where));
    return;
  }
  if (away.max_error) {
    checks.push_back(simple_check(CheckKind::away_from_front,
                                  passes_if(finest.away.max <= *away.max_error),
                                  fmt::format("{}, the max error is {:.3g}, expected at most {:g}",
                                              where, finest.away.max, *away.max_error)));
  }
  if (!away.order) return;
  std::vector<Sample> samples = samples_of(spec, ladder, expect.unknowns, "max");
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i].error = ladder.runs[i]->away.max;
  OrderClaim claim = claim_for(spec, ladder, away.order);
  claim.norm = "max-norm";
  const Judgement judgement = judge_order(samples, claim);
  checks.push_back(simple_check(CheckKind::away_from_front, judgement.verdict,
                                where + ", " + judgement.message));
}

// A smeared front is allowed a part of its width, but not an offset that stays as the width
// shrinks. Such an offset is also why an integral or the error beside the front is wrong.
AssessedCheck with_front_speed(AssessedCheck check, const Lazy<std::optional<FrontOffset>>& front) {
  const bool failed = check.assessment.verdict == Verdict::fail;
  const bool concerned = check.kind == CheckKind::shock_position ||
                         (failed && (check.kind == CheckKind::conservation ||
                                     check.kind == CheckKind::away_from_front));
  const auto cause = concerned ? wrong_front_speed(*front, !failed) : std::nullopt;
  if (!cause) return check;
  return simple_check(check.kind, Verdict::fail,
                      failed
                          ? check.assessment.message
                          : "the front is out of place by the same distance on the finest levels",
                      {*cause});
}

}  // namespace

std::vector<AssessedCheck> check_properties(const Case& spec, const Sequence& ladder) {
  const Expectation& expect = spec.plan->expect;
  const Runs& runs = ladder.runs;
  std::vector<AssessedCheck> checks;
  if (expect.stable)
    checks.push_back(simple_check(CheckKind::stable, Verdict::pass,
                                  "the solution stays bounded on every level"));
  if (expect.exact) checks.push_back(check_exact(spec, ladder));
  if (expect.max_error) checks.push_back(check_max_error(spec, *runs.back()));
  if (expect.bounds) checks.push_back(check_bounds(spec, runs));
  for (std::size_t i = 0; i < expect.densities.size(); ++i)
    checks.push_back(check_conservation(spec, runs, i));
  if (expect.total_variation) checks.push_back(check_variation(spec, runs));
  if (expect.shock_position) checks.push_back(check_front(spec, *runs.back()));
  if (expect.away_from_front) check_away(spec, ladder, checks);
  const Lazy<std::optional<FrontOffset>> front = [&] {
    return front_offset(spec, runs, expect.unknowns[0]);
  };
  for (AssessedCheck& check : checks) check = with_front_speed(std::move(check), front);
  return checks;
}

}  // namespace fdverify
