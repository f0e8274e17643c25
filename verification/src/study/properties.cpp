#include "study/properties.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/study_plan.hpp"

namespace fdverify {
namespace {

Verdict passes_if(bool holds) { return holds ? Verdict::pass : Verdict::fail; }

double largest_of(const Case& study, const Run& run, double RoundOff::* part) {
  double largest = 0;
  for (const std::size_t k : study.plan->expect.unknowns)
    largest = std::max(largest, run.round_off[k].*part);
  return largest;
}

// A property is a yes or no, so it gets the benefit of round-off only where that is small.
double slack_of(const Case& study, const Run& run) {
  return std::max(study.plan->expect.floor, largest_of(study, run, &RoundOff::repeatable));
}

std::string at_time(const Case& study, double t) {
  return study.problem.time ? fmt::format(" at t = {:.4g}", t) : "";
}

std::string how_often(const Case& study, const Runs& runs) {
  const std::size_t stride = runs.back()->watched.stride;
  if (!study.problem.time || stride == 1) return "";
  return stride == 0 ? " (seen at the final time only)"
                     : fmt::format(" (the finest level seen every {} steps)", stride);
}

Check check_exact(const Case& study, const Sequence& ladder) {
  const Expectation& expect = study.plan->expect;
  double largest = 0;
  for (const auto& run : ladder.runs) {
    for (const std::size_t k : expect.unknowns) {
      const double error = run->errors[k].max;
      const double allowed = std::max(expect.floor, run->round_off[k].bound);
      largest = std::max(largest, error);
      if (error <= allowed) continue;
      return {"exact", Verdict::fail,
              fmt::format("the error at {} is {:.3g}, and round-off accounts for only {:.2g}",
                          name_of(study, *run), error, allowed)};
    }
  }
  return {"exact", Verdict::pass,
          fmt::format("exact to round-off: the largest error is {:.2g}", largest)};
}

Check check_max_error(const Case& study, const Run& finest) {
  const Expectation& expect = study.plan->expect;
  const double error = in_norm(combined(finest.errors, expect.unknowns), expect.norm);
  return {"max_error", passes_if(error <= *expect.max_error),
          fmt::format("{} error {:.3g} at {}, expected at most {:g}", expect.norm, error,
                      name_of(study, finest), *expect.max_error)};
}

Check check_bounds(const Case& study, const Runs& runs) {
  const Interval& bounds = *study.plan->expect.bounds;
  for (std::size_t i = runs.size(); i-- > 0;) {
    const MonitoredProperties& seen = runs[i]->watched;
    const double over = seen.highest.value - bounds.hi;
    const double under = bounds.lo - seen.lowest.value;
    if (std::max(over, under) <= slack_of(study, *runs[i])) continue;
    const Extreme& worst = over > under ? seen.highest : seen.lowest;
    return {"bounds", Verdict::fail,
            fmt::format("the solution reaches {:.6g}{} with {}, {:.3g} outside [{:g}, {:g}]",
                        worst.value, at_time(study, worst.t), name_of(study, *runs[i]),
                        std::max(over, under), bounds.lo, bounds.hi)};
  }
  return {"bounds", Verdict::pass,
          fmt::format("the solution stays within [{:g}, {:g}]{}", bounds.lo, bounds.hi,
                      how_often(study, runs))};
}

Check check_variation(const Case& study, const Runs& runs) {
  for (std::size_t i = runs.size(); i-- > 0;) {
    const Run& run = *runs[i];
    const auto& gain = run.watched.variation_gain;
    if (!gain) {
      return {"total_variation", Verdict::inconclusive,
              "the total variation needs the initial data and values on a tensor grid"};
    }
    const double faces = volume_of(study.problem) / study.problem.space[0].length();
    const double noise =
        2 * static_cast<double>(run.resolution.n) * largest_of(study, run, &RoundOff::rounding);
    if (gain->value <= faces * (slack_of(study, run) + noise)) continue;
    return {"total_variation", Verdict::fail,
            fmt::format("the total variation has grown by {:.3g}{} with {}", gain->value,
                        at_time(study, gain->t), name_of(study, run))};
  }
  return {"total_variation", Verdict::pass,
          "the total variation never grows" + how_often(study, runs)};
}

Check check_conservation(const Case& study, const Runs& runs, std::size_t which) {
  const std::string density = to_string(study.plan->expect.densities[which]);
  for (std::size_t i = runs.size(); i-- > 0;) {
    const Run& run = *runs[i];
    const ConservationError& balance = run.watched.balances[which];
    if (std::isnan(balance.imbalance)) {
      return {"conservation", Verdict::inconclusive,
              fmt::format("how much {} crosses the boundary is not known: give problem.exact, or "
                          "close the boundary",
                          density)};
    }
    const double size = largest_of(study, run, &RoundOff::size);
    const double relative = size > 0 ? largest_of(study, run, &RoundOff::bound) / size : 0;
    const double allowed = balance.leeway + 2 * relative * balance.mass + study.plan->expect.floor;
    // Through an open boundary the books balance only in the limit, which the finest level is
    // nearest.
    if (balance.imbalance <= allowed || (balance.leeway > 0 && i + 1 < runs.size())) continue;
    return {"conservation", Verdict::fail,
            fmt::format("the integral of {} is out by {:.3g}{} with {}, beyond what crosses the "
                        "boundary; {:.2g} is allowed",
                        density, balance.imbalance, at_time(study, balance.t), name_of(study, run),
                        allowed)};
  }
  return {"conservation", Verdict::pass,
          fmt::format("the integral of {} is conserved to {:.2g}{}", density,
                      runs.back()->watched.balances[which].imbalance, how_often(study, runs))};
}

Check check_front(const Case& study, const Run& finest) {
  const Expectation& expect = study.plan->expect;
  if (!is_line(finest.points)) {
    return {"shock_position", Verdict::inconclusive,
            "a front can be found only on a line of nodes"};
  }
  const Interval& domain = study.problem.space[0];
  const auto nodes = finest.points.axis(0);
  std::vector<Snapshot> moments = finest.moments;
  if (moments.empty()) moments.push_back({final_time(study.problem), finest.values});
  double worst = 0;
  for (const Snapshot& moment : moments) {
    double expected = evaluate(*expect.shock_position, {{"t", moment.t}});
    if (study.problem.periodic(0)) {
      expected -= domain.length() * std::floor((expected - domain.lo) / domain.length());
    }
    const auto front = find_front(nodes, finest.part(moment.values, expect.unknowns[0]), expected);
    if (!front) {
      return {"shock_position", Verdict::fail,
              fmt::format("there is no steep front{} with {}; one is expected at x = {:.6g}",
                          at_time(study, moment.t), name_of(study, finest), expected)};
    }
    const double cell = cell_at(nodes, front->position);
    const double miss = std::abs(front->position - expected);
    if (!(miss <= front_leeway(*front, cell))) {
      return {"shock_position", Verdict::fail,
              fmt::format("the front is at x = {:.6g}{}, {:.1f} cells from {:.6g}", front->position,
                          at_time(study, moment.t), miss / cell, expected)};
    }
    worst = std::max(worst, miss / cell);
  }
  return {"shock_position", Verdict::pass,
          fmt::format("the front is within {:.2f} cells of {} with {}", worst,
                      to_string(*expect.shock_position), name_of(study, finest))};
}

void check_away(const Case& study, const Sequence& ladder, std::vector<Check>& checks) {
  const Expectation& expect = study.plan->expect;
  const AwayFromFront& away = *expect.away_from_front;
  const std::string where = fmt::format("further than {:g} from the front", away.distance);
  const Run& finest = *ladder.runs.back();
  if (std::isnan(finest.away.max)) {
    checks.push_back({"away_from_front", Verdict::inconclusive, "no point lies " + where});
    return;
  }
  if (away.max_error) {
    checks.push_back({"away_from_front", passes_if(finest.away.max <= *away.max_error),
                      fmt::format("{}, the max error is {:.3g}, expected at most {:g}", where,
                                  finest.away.max, *away.max_error)});
  }
  if (!away.order) return;
  std::vector<Sample> samples = samples_of(study, ladder, expect.unknowns, "max");
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i].error = ladder.runs[i]->away.max;
  OrderClaim claim = claim_for(study, ladder, away.order);
  claim.norm = "max-norm";
  const Judgement judgement = judge_order(samples, claim);
  checks.push_back({"away_from_front", judgement.verdict, where + ", " + judgement.message});
}

}  // namespace

double front_leeway(const Front& front, double cell) {
  // Dispersion holds the middle of a smeared front back by about a quarter of its width.
  return std::max(3 * cell, 0.35 * front.width);
}

double cell_at(std::span<const double> nodes, double x) {
  const auto above = std::lower_bound(nodes.begin() + 1, nodes.end() - 1, x);
  return *above - *(above - 1);
}

std::vector<Check> check_properties(const Case& study, const Sequence& ladder) {
  const Expectation& expect = study.plan->expect;
  const Runs& runs = ladder.runs;
  std::vector<Check> checks;
  if (expect.exact) checks.push_back(check_exact(study, ladder));
  if (expect.max_error) checks.push_back(check_max_error(study, *runs.back()));
  if (expect.bounds) checks.push_back(check_bounds(study, runs));
  for (std::size_t i = 0; i < expect.densities.size(); ++i)
    checks.push_back(check_conservation(study, runs, i));
  if (expect.total_variation) checks.push_back(check_variation(study, runs));
  if (expect.shock_position) checks.push_back(check_front(study, *runs.back()));
  if (expect.away_from_front) check_away(study, ladder, checks);
  return checks;
}

}  // namespace fdverify
