#include "diagnosis/early.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/defect.hpp"
#include "order/fit.hpp"
#include "fdverify/internal/norms.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

// How much the last refinements changed the solution, in the mean: coarser first.
std::vector<Sample> last_changes(const Evidence& evidence) {
  const Sequence& sequence = evidence.sequence;
  const Runs last(sequence.runs.end() - 3, sequence.runs.end());
  return evidence.samples(by_differences(evidence.study, last, sequence.refined), "l1");
}

// An error as large as the solution says nothing of orders, unless the runs agree among themselves.
std::optional<Cause> unresolved(const Evidence& evidence) {
  constexpr double large = 0.2;
  const Run& run = *evidence.sequence.errors.back();
  const double error = max_abs(run.part(run.error, evidence.unknown));
  const auto values = run.part(run.values, evidence.unknown);
  const double size = std::max(
      max_abs(values), max_abs(blend(1, values, -1, run.part(run.error, evidence.unknown))));
  if (error < large * size) return std::nullopt;
  const auto changes = last_changes(evidence);
  const bool still = changes[1].error <= changes[1].round_off;
  if (still || pair_order(changes[0], changes[1]) > 0.5) return std::nullopt;
  const auto errors = evidence.samples(evidence.sequence, "l1");
  if (pair_order(errors[errors.size() - 2], errors.back()) < -0.5 && error > 3 * size)
    return std::nullopt;
  return Cause{
      "pre-asymptotic",
      fmt::format(
          "At {} the error is still {:.0f}% of the solution, and the levels do not yet agree with "
          "each other, so the grids are too coarse to show an order. Add finer levels.",
          name_of(evidence.study, run), 100 * error / size)};
}

// A*h^p - B*h^(p+1) falls more slowly than h^p for a while. Without its first term it falls faster.
std::optional<Cause> next_term_in_the_way(const Evidence& evidence) {
  constexpr double higher = 0.7;
  const double p = *evidence.claim.order;
  const std::size_t level = finest_usable(evidence);
  if (level < 2) return std::nullopt;
  const Defect rest = error_without(evidence, level, {p});
  if (!rest.steady || !(rest.order > p + higher)) return std::nullopt;
  return Cause{"pre-asymptotic",
               fmt::format("Beside its part of order {:g}, the error has one of order {:.1f} that "
                           "still offsets it. Add finer levels.",
                           p, rest.order)};
}

// Tries three levels whose dt follows its rule exactly.
std::optional<Cause> too_few_steps(const Evidence& evidence) {
  constexpr double felt = 0.005;
  const Case& study = evidence.study;
  const Resolution& finest = evidence.sequence.runs.back()->resolution;
  if (step_jitter(evidence) < felt || finest.n < 16) return std::nullopt;
  const double power = study.plan->ladder.power;
  const double steps = std::ceil(static_cast<double>(finest.steps) / std::pow(4.0, power));
  std::vector<Resolution> levels;
  for (const std::size_t times : {1U, 2U, 4U}) {
    levels.push_back(
        resolution_with_steps(study.problem, finest.n / 4 * times,
                              static_cast<std::size_t>(std::ceil(steps * std::pow(times, power)))));
    levels.back().map = finest.map;
  }
  const auto runs = evidence.runner.extra(levels);
  if (!runs || !all_sound(*runs)) return std::nullopt;
  const auto samples =
      evidence.samples(by_errors(study, *runs, Refined::both), study.plan->expect.norm);
  const double order = pair_order(samples[samples.size() - 2], samples.back());
  if (!(std::abs(order - *evidence.claim.order) <= evidence.claim.tolerance)) return std::nullopt;
  return Cause{
      "pre-asymptotic",
      fmt::format("Rounding to whole steps bends the rule for dt. With n = {} and {} steps, "
                  "refined in proportion, the order is {:.2f}. List the steps, or take a dt "
                  "that divides the time span.",
                  levels[0].n, levels[0].steps, order)};
}

}  // namespace

double step_jitter(const Evidence& evidence) {
  double jitter = 0;
  if (evidence.sequence.refined != Refined::both) return jitter;
  for (const auto& run : std::span(evidence.sequence.runs).last(3)) {
    jitter = std::max(jitter, 1 - shortening(evidence.study.plan->ladder, run->resolution));
  }
  return jitter;
}

std::optional<Cause> too_early_to_tell(const Evidence& evidence) {
  if (auto cause = unresolved(evidence)) return cause;
  // An order within the tolerance has failed on other evidence, and one above it is no mystery.
  const OrderClaim& claim = evidence.claim;
  if (!claim.order || !(evidence.judgement.order < *claim.order - claim.tolerance))
    return std::nullopt;
  if (auto cause = next_term_in_the_way(evidence)) return cause;
  return too_few_steps(evidence);
}

}  // namespace fdverify
