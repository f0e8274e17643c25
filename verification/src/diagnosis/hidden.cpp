#include "diagnosis/hidden.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "diagnosis/breakdown.hpp"
#include "diagnosis/defect.hpp"
#include "diagnosis/early.hpp"
#include "diagnosis/jumps.hpp"
#include "diagnosis/shift.hpp"
#include "fdverify/internal/norms.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

constexpr double order_drift = 0.35;  // how far a true defect's order may rise from level to level

std::shared_ptr<const Run> next_run(const Evidence& evidence) {
  const Case& study = evidence.study;
  const Sequence& sequence = evidence.sequence;
  const Resolution& last = sequence.runs.back()->resolution;
  // At a fixed dt a finer grid may be unstable through no fault of the solver's.
  if (sequence.refined == Refined::space && study.problem.time) return nullptr;
  const auto more =
      evidence.runner.extra({sequence.refined == Refined::time
                                 ? with_steps(study.problem, last, 2 * last.steps)
                                 : resolution_on(study.plan->ladder, study.problem, 2 * last.n)});
  return more ? more->front() : nullptr;
}

std::optional<Sequence> one_level_further(const Evidence& evidence) {
  const Sequence& sequence = evidence.sequence;
  Runs runs = sequence.runs;
  runs.push_back(next_run(evidence));
  if (!runs.back() || !all_sound(runs)) return std::nullopt;
  return sequence.differences ? by_differences(evidence.study, runs, sequence.refined)
                              : by_errors(evidence.study, runs, sequence.refined);
}

HiddenFault confirmed(const Evidence& evidence, const Defect& defect) {
  const std::string part =
      fmt::format("a part of the error, {:.2g} at {},", max_abs(defect.field),
                  name_of(evidence.study, *evidence.sequence.runs[defect.level]));
  return {.message = defect.order < 0.3 ? part + " does not fall at all"
                                        : fmt::format("{} has order {:.1f} and is taking over",
                                                      part, defect.order),
          .sequence = evidence.sequence};
}

// The error of a rough solution is no series in h.
bool is_smooth(const Evidence& evidence) {
  return roughness_of(evidence.study, evidence.sequence.runs, evidence.unknown) ==
         Roughness::smooth;
}

// On a grid too coarse for the solution the error is slow too, but there it gathers pace.
bool gains_on_error(const Evidence& evidence, const Defect& defect) {
  return defect.share > 1.5 || defect.order < error_without(evidence, defect.level, {}).order + 0.1;
}

bool lasts(const Evidence& evidence, const Defect& defect) {
  const Sequence& sequence = evidence.sequence;
  for (std::size_t i = defect.level + 1; i < sequence.errors.size(); ++i) {
    const double fall =
        std::pow(sequence.spacing(i) / sequence.spacing(defect.level), std::max(defect.order, 0.0));
    if (sequence.errors[i]->errors[evidence.unknown].max < fall * max_abs(defect.field) / 3)
      return false;
  }
  return true;
}

// With E = A*h^p + D*h^q, cancelling the first term on successive pairs of levels leaves fields
// that show q. For a sound solver q is above p. It must show twice, since once can be chance.
std::optional<HiddenFault> beside_claimed_term(const Evidence& evidence) {
  constexpr double like_round_off = -1;  // which grows at least as the number of steps
  const std::vector orders{*evidence.claim.order};
  const std::size_t last = evidence.sequence.errors.size() - 1;
  for (std::size_t level = last + 1; level-- > finest_usable(evidence);) {
    const auto defect = low_order_part(evidence, level, orders);
    if (!defect || !gains_on_error(evidence, *defect) || !lasts(evidence, *defect)) continue;
    if (!is_smooth(evidence)) return std::nullopt;
    const auto earlier = low_order_part(evidence, level - 1, orders);
    if (earlier && defect->order < earlier->order + order_drift)
      return confirmed(evidence, *defect);
    if (level < last) {
      const Defect later = error_without(evidence, level + 1, orders);
      if (later.steady && later.order > like_round_off && later.order < defect->order)
        return confirmed(evidence, *defect);
      continue;
    }
    const auto further = one_level_further(evidence);
    if (!further) {
      return HiddenFault{
          Verdict::inconclusive,
          fmt::format("a part of the error seems to have order {:.1f}", defect->order),
          Cause{"pre-asymptotic", "A finer level would settle it, and could not be run."}};
    }
    const auto later = low_order_part(evidence.about(*further), level + 1, orders);
    if (later && later->order < std::max(defect->order, 0.0) + order_drift)
      return confirmed(evidence.about(*further), *later);
  }
  return std::nullopt;
}

// The term after the claimed one, of order p + 1 or p + 2, can mask a defect of its own size. If
// what is left without the claimed term falls too slowly to be that term, and cancelling either of
// them too leaves a good part of it, something else is there.
bool has_stubborn_rest(const Evidence& evidence, const Defect& rest) {
  const double p = *evidence.claim.order;
  const double noise = evidence.sequence.errors[rest.level]->round_off[evidence.unknown].repeatable;
  const double least = std::max({least_share, rest.share / 5, 2 * p * step_jitter(evidence)});
  if (!(rest.share > least_share) || (rest.steady && rest.order > p + 0.8)) return false;
  bool slow = false;
  for (const double next : {p + 1, p + 2}) {
    const Defect purer = error_without(evidence, rest.level, {p, next});
    if (!(purer.share > least) || max_abs(purer.field) < purer.noise * noise) return false;
    slow = slow || (std::isnan(purer.order) ? likeness(purer.field, rest.field) > 0.5
                                            : purer.order < p + 0.5);
  }
  return slow;
}

std::optional<HiddenFault> beside_next_term(const Evidence& evidence) {
  const double p = *evidence.claim.order;
  const std::size_t level = evidence.sequence.errors.size() - 1;
  if (level < 3 && evidence.judgement.verdict == Verdict::pass) return std::nullopt;
  if (finest_usable(evidence) < level) return std::nullopt;
  const Defect rest = error_without(evidence, level, {p});
  if (!has_stubborn_rest(evidence, rest) || !is_smooth(evidence)) return std::nullopt;
  const auto further = one_level_further(evidence);
  for (const double next : {p + 1, p + 2}) {
    const auto defect =
        further ? low_order_part(evidence.about(*further), level + 1, {p, next}) : std::nullopt;
    if (!defect || std::abs(defect->order - std::round(defect->order)) > order_drift) continue;
    // Nothing that is left beside the claimed term alone may speak against it.
    const Defect simpler = error_without(evidence.about(*further), level + 1, {p});
    if (simpler.order < rest.order + 0.1 && simpler.order < p + 0.5)
      return confirmed(evidence.about(*further), *defect);
  }
  return std::nullopt;
}

// The amplitude of the shortest waves along x, by an eighth difference, which leaves of a resolved
// error next to nothing.
double ripple_of(const Run& run, std::size_t unknown) {
  constexpr std::array<double, 9> weights{1, -8, 28, -56, 70, -56, 28, -8, 1};
  const auto error = run.part(run.error, unknown);
  const std::size_t row = run.points.is_tensor() ? run.points.axis(0).size() : 1;
  double largest = 0;
  for (std::size_t start = 0; start < error.size(); start += row) {
    for (std::size_t i = start; i + weights.size() <= start + row; ++i) {
      largest = std::max(largest, std::abs(inner(weights, error.subspan(i, weights.size()))) / 256);
    }
  }
  return largest;
}

// An instability starts from round-off, so it can be far below the error on one level and swamp the
// next.
std::optional<HiddenFault> starting_instability(const Evidence& evidence) {
  constexpr double sudden = 10;
  const Runs& errors = evidence.sequence.errors;
  if (evidence.sequence.refined != Refined::both || evidence.sequence.differences)
    return std::nullopt;
  const Run& finest = *errors.back();
  const double ripple = ripple_of(finest, evidence.unknown);
  const double before = ripple_of(*errors[errors.size() - 2], evidence.unknown);
  if (ripple <= finest.round_off[evidence.unknown].bound || ripple <= sudden * before ||
      before == 0)
    return std::nullopt;
  const auto next = next_run(evidence);
  if (!next || next->summary.status < RunStatus::blew_up) return std::nullopt;
  if (next->finished() && next->errors[evidence.unknown].max <= finest.errors[evidence.unknown].max)
    return std::nullopt;
  return HiddenFault{
      .message =
          fmt::format("the error grows at the next level, {}", name_of(evidence.study, *next)),
      .cause = unstable_cause(
          evidence.study, *next, {},
          fmt::format("Waves a few cells long have already grown from {:.2g} to {:.2g} at {}.",
                      before, ripple, name_of(evidence.study, finest)))};
}

// A smeared front's error falls so slowly that a small error in its place hardly shows in the
// order.
std::optional<HiddenFault> misplaced_front(const Evidence& evidence) {
  const Case& study = evidence.study;
  if (study.plan->expect.norm == "max" || study.problem.unknowns.size() != 1) return std::nullopt;
  auto cause =
      wrong_front_speed(study, evidence.sequence.runs, evidence.unknown, Benefit::of_doubt);
  if (!cause) return std::nullopt;
  return HiddenFault{.message = "the front is out of place", .cause = std::move(cause)};
}

}  // namespace

std::optional<HiddenFault> find_hidden_fault(const Evidence& evidence) {
  if (evidence.sequence.errors.size() < 3) return std::nullopt;
  if (auto fault = starting_instability(evidence)) return fault;
  if (auto fault = misplaced_front(evidence)) return fault;
  if (auto fault = beside_claimed_term(evidence)) return fault;
  if (auto fault = beside_next_term(evidence)) return fault;
  auto cause = step_within_order(evidence);
  if (!cause) return std::nullopt;
  return HiddenFault{.message = "the solution is a step out in time", .cause = std::move(cause)};
}

}  // namespace fdverify
