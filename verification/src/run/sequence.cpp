#include "run/sequence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fdverify/internal/norms.hpp"
#include "field/difference.hpp"
#include "model/study_plan.hpp"
#include "order/fit.hpp"
#include "run/departure.hpp"

namespace fdverify {
namespace {

struct Comparison {
  Errors norms{};
  Field error{};  ///< on the coarse run's points
};

// What expect.up_to leaves free is fitted to the coarse values.
Comparison compare_levels(const Case& spec, const Sites& coarse, std::span<const double> values,
                          const Sites& fine, std::span<const double> fine_values, UpTo freedom) {
  Field reference = carry(fine, fine_values, coarse, spec.measure, highest_order(spec));
  const Field weights = weights_of(coarse, spec.measure);
  if (coarse.kind != ValueKind::elements) {
    if (freedom != UpTo::nothing)
      best_adjustment(freedom, fit_sums(reference, weights, values)).apply(reference);
    const auto norms = kernels::error_norms(values, weights, reference);
    return {{norms.max, norms.l1, norms.l2}, blend(1, values, -1, reference)};
  }
  ElementError found = element_difference(fine, fine_values, coarse, values, spec.measure);
  if (freedom != UpTo::nothing) {
    const Adjustment adjustment = best_adjustment(freedom, found.sums);
    Field adjusted(fine_values.begin(), fine_values.end());
    adjustment.apply(adjusted);
    adjustment.apply(reference);
    found = element_difference(fine, adjusted, coarse, values, spec.measure);
  }
  return {found.norms, blend(1, values, -1, reference)};
}

Run difference_of(const Case& spec, const Run& coarse, const Run& fine) {
  Run run{.resolution = coarse.resolution,
          .summary = coarse.summary,
          .layout = coarse.layout,
          .points = coarse.points,
          .volume = coarse.volume,
          .t = coarse.t,
          .values = coarse.values,
          .round_off = coarse.round_off};
  for (std::size_t k = 0; k < spec.problem.unknowns.size(); ++k) {
    const auto compare = [&](const Field& mine, const Field& other) {
      if (!coarse.layout.has(k) || !fine.layout.has(k))
        return Comparison{{0, 0, 0, 0}, Field(coarse.points_of(k).size())};
      return compare_levels(spec, coarse.layout[k], coarse.part(mine, k), fine.layout[k],
                            fine.part(other, k), spec.plan->expect.freedom_of(k));
    };
    const Comparison last = compare(coarse.values, fine.values);
    run.error.insert(run.error.end(), last.error.begin(), last.error.end());

    // Listed times count where both runs have a step there; failing any, the final time does.
    std::optional<Errors> worst;
    for (const Snapshot& mine : coarse.moments) {
      for (const Snapshot& other : fine.moments) {
        if (std::abs(mine.t - other.t) > 1e-9 * fine.resolution.dt) continue;
        if (!worst) worst = {0, 0, 0, 0};
        raise(*worst, compare(mine.values, other.values).norms);
      }
    }
    run.errors.push_back(worst.value_or(last.norms));
    run.round_off[k].rounding += fine.round_off[k].rounding;
    run.round_off[k].bound += fine.round_off[k].bound;
    run.round_off[k].repeatable += fine.round_off[k].repeatable;
  }
  return run;
}

// The norm of a field that has this value everywhere.
double uniform_norm(const Case& spec, const Run& run, std::span<const std::size_t> unknowns,
                    double RoundOff::* value, const std::string& norm) {
  const double root = std::sqrt(run.volume);
  std::vector<Errors> norms;
  norms.reserve(run.round_off.size());
  for (const RoundOff& part : run.round_off) {
    Errors& own =
        norms.emplace_back(Errors{part.*value, part.*value * run.volume, part.*value * root});
    if (norm != "h1") continue;
    // Rounding changes from node to node; the rest is as smooth as half a wave across the domain.
    const double rough = value == &RoundOff::size ? 0 : 2 * part.rounding / run.resolution.h;
    own.h1 = (rough + part.*value * std::numbers::pi / spec.problem.space[0].length()) * root;
  }
  return in_norm(combined(norms, unknowns), norm);
}

// The order of the trend that round-off disturbs: the claim, unless a higher one may pass.
double trend_order(const Case& spec, std::size_t unknown, std::span<const Sample> samples) {
  const Expectation& expect = spec.plan->expect;
  const double claimed = expect.orders.empty() ? expect.order.value_or(1) : expect.orders[unknown];
  if (expect.order && !expect.at_least) return claimed;
  std::size_t last = samples.size() - 1;
  while (last > 1 && samples[last].error <= samples[last].round_off) --last;
  return std::fmax(claimed, std::round(pair_order(samples[last - 1], samples[last])));
}

void mark_departures(const Case& spec, const Sequence& sequence,
                     std::span<const std::size_t> unknowns, std::vector<Sample>& samples) {
  for (const std::size_t k : unknowns) {
    const auto departures = departures_of(sequence, k, trend_order(spec, k, samples));
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i].departure = std::max(samples[i].departure, departures[i]);
  }
}

}  // namespace

Refined ladder_refines(const Case& spec) {
  const Ladder& ladder = spec.plan->ladder;
  if (ladder.in_time) return Refined::time;
  const bool holds_dt = ladder.power == 0 && spec.solver->takes_dt();
  return !spec.problem.time || holds_dt ? Refined::space : Refined::both;
}

Sequence by_differences(const Case& spec, const Runs& runs, Refined refined) {
  Sequence sequence{.runs = runs, .refined = refined, .differences = true};
  for (std::size_t i = 1; i < runs.size(); ++i) {
    sequence.errors.push_back(
        std::make_shared<const Run>(difference_of(spec, *runs[i - 1], *runs[i])));
  }
  return sequence;
}

Sequence by_errors(const Case& spec, const Runs& runs, Refined refined) {
  return spec.exact.empty() ? by_differences(spec, runs, refined) : Sequence{runs, runs, refined};
}

std::vector<Sample> samples_of(const Case& spec, const Sequence& sequence,
                               std::span<const std::size_t> unknowns, const std::string& norm) {
  const bool follows_rule = sequence.refined == Refined::both && spec.solver->takes_dt();
  const Expectation& expect = spec.plan->expect;
  const bool comparable = !sequence.differences && !expect.every_step && expect.times.empty() &&
                          (sequence.refined == Refined::both || !spec.problem.time);
  std::vector<Sample> samples;
  for (std::size_t i = 0; i < sequence.errors.size(); ++i) {
    const Run& run = *sequence.errors[i];
    const auto uniform = [&](double RoundOff::* value) {
      return uniform_norm(spec, run, unknowns, value, norm);
    };
    samples.push_back(
        {.spacing = sequence.spacing(i),
         .error = in_norm(combined(run.errors, unknowns), norm),
         .round_off = uniform(&RoundOff::bound),
         .n = sequence.refined == Refined::time ? 0 : run.resolution.n,
         // Noise fills a quarter of its range on average, and a pulse only its own part.
         .rounding = uniform(&RoundOff::rounding) / (norm == "max" ? 1 : 4),
         .size = uniform(&RoundOff::size),
         .shortened = follows_rule ? shortening(spec.plan->ladder, run.resolution) : 1});
  }
  if (sequence.differences && samples.size() > 1)
    even_out(samples, sequence.spacing(samples.size()));
  if (comparable && samples.size() > 1) mark_departures(spec, sequence, unknowns, samples);
  return samples;
}

OrderClaim claim_for(const Case& spec, const Sequence& sequence, std::optional<double> order) {
  const Expectation& expect = spec.plan->expect;
  return {.order = order,
          .stated_tolerance = expect.tolerance,
          .floor = expect.floor,
          .norm = expect.norm == "max"  ? "max-norm"
                  : expect.norm == "l1" ? "L1"
                  : expect.norm == "h1" ? "H1"
                                        : "L2",
          .differences = sequence.differences};
}

double highest_order(const Case& spec) {
  const Expectation& expect = spec.plan->expect;
  // A claim that is too low must be seen to be, so at least the fourth order is allowed for.
  return std::max(
      {4.0, max_abs(expect.orders), expect.order.value_or(0), expect.space_order.value_or(0)});
}

}  // namespace fdverify
