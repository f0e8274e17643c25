#include "diagnosis/diagnose.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/boundary.hpp"
#include "diagnosis/breakdown.hpp"
#include "diagnosis/early.hpp"
#include "diagnosis/jumps.hpp"
#include "diagnosis/shift.hpp"
#include "diagnosis/split.hpp"
#include "order/fit.hpp"
#include "fdverify/internal/norms.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

constexpr double standing = 0.3;  // a defect of lower order than this is taken not to fall

bool judge_says(const Evidence& evidence, const char* cause) {
  return !evidence.judgement.causes.empty() && evidence.judgement.causes[0].cause == cause;
}

// An error that grows, at a short wavelength, is an instability that has not yet swamped the
// solution.
std::optional<Cause> incipient_instability(const Evidence& evidence) {
  constexpr double short_wave = 6;
  const Sequence& sequence = evidence.sequence;
  const auto samples = evidence.samples(sequence, "max");
  const Run& run = *sequence.errors.back();
  const Sample& fine = samples.back();
  const Sample& coarse = samples[samples.size() - 2];
  const auto error = run.part(run.error, evidence.unknown);
  if (!evidence.study.problem.time || fine.error <= fine.round_off) return std::nullopt;
  // One bad node is rough too, but does not go up and down.
  const double swings = run.points.is_tensor()
                            ? total_variation(run.points, error, evidence.study.problem) *
                                  evidence.study.problem.space[0].length() /
                                  volume_of(evidence.study.problem) / max_abs(error)
                            : 0;
  const bool rough = wavelength_in_cells(run.points, error) < short_wave && swings > 8;
  const double order = pair_order(coarse, fine);
  // Errors of opposite sign that cancel on one level make it rise steeply too, but only back to the
  // trend.
  const bool soars =
      order < -3.5 &&
      fine.error > samples[samples.size() - std::min<std::size_t>(samples.size(), 3)].error &&
      fine.error > samples.front().error / 10;
  if (!(soars || (rough && order < -0.2))) return std::nullopt;
  return unstable_cause(evidence.study, run, error,
                        fmt::format("The error grows from {:.3g} to {:.3g} at {}.", coarse.error,
                                    fine.error, name_of(evidence.study, run)));
}

// The number of points has followed n, and on the finest level no longer does.
std::optional<Cause> stopped_growing(const Evidence& evidence) {
  const Runs& runs = evidence.sequence.runs;
  const auto density = [&](std::size_t from_end) {
    const Run& run = *runs[runs.size() - from_end];
    const auto dimension = static_cast<double>(run.points.dimension());
    return std::pow(static_cast<double>(run.points.size()), 1 / dimension) /
           static_cast<double>(run.resolution.n + 1);
  };
  if (std::abs(density(2) / density(3) - 1) > 0.1 || density(1) > 0.85 * density(2) ||
      runs[runs.size() - 2]->points.size() == runs[runs.size() - 3]->points.size()) {
    return std::nullopt;
  }
  return Cause{
      "not-refined",
      fmt::format("With {} the solver returns only {} points, fewer than the coarser levels "
                  "lead one to expect. Look for a cap on the size of its grid.",
                  name_of(evidence.study, *runs.back()), runs.back()->points.size())};
}

std::vector<Cause> explain_standstill(const Evidence& evidence, const Defect& defect) {
  const Case& study = evidence.study;
  const double size = max_abs(defect.field);
  const Run& run = *evidence.sequence.errors[defect.level];
  const double round_off = run.round_off[evidence.unknown].repeatable;
  const auto fault =
      defect.order < -standing ? std::nullopt : find_boundary_fault(evidence, defect);
  if (defect.order < -standing || evidence.sequence.differences || !defect.steady) {
    if (fault) return {*fault};
    return {{"inconsistent",
             fmt::format(
                 "An error of {:.3g} at {} {} with refinement, beyond what round-off accounts for. "
                 "Look for "
                 "an iteration that stops too early, or a term with the wrong power of h or dt.",
                 size, name_of(study, run),
                 defect.order < -standing ? fmt::format("grows as h^{:.1f}", defect.order)
                                          : "does not fall")}};
  }
  const Resemblance resemblance = resemblance_of(evidence, defect);
  std::string advice =
      "Look for a wrong coefficient or sign, a missing term, or a loose tolerance.";
  const auto probe = probe_time(evidence, run, defect.points);
  const bool depends_on_dt =
      probe && std::abs(share_of(probe->first, defect.field)) > material && defect.share > 0.8;
  if (depends_on_dt) {
    advice =
        "The limit changes with dt at a fixed h, so the scheme is consistent only if dt and h fall "
        "in another ratio.";
  }
  std::vector<Cause> causes{
      {"inconsistent",
       fmt::format(
           "The runs converge to a solution that is {:.3g} from the exact one, where round-off "
           "accounts for {:.2g}.{} {}",
           size, round_off, resemblance.sentence, advice)}};
  if (fault) {
    // An output that is moved or scaled as a whole breaks its boundary conditions in passing.
    causes.insert(resemblance.sentence.empty() ? causes.begin() : causes.end(), *fault);
  }
  if (resemblance.other_time && !depends_on_dt)
    causes.insert(resemblance.certain ? causes.begin() : causes.end(), *resemblance.other_time);
  return causes;
}

// Where h or dt is held, its error is a floor that is no fault of the solver's.
std::optional<Diagnosis> explain_held_spacing(const Evidence& evidence) {
  const Case& study = evidence.study;
  const Sequence& sequence = evidence.sequence;
  const Sequence differences = by_differences(study, sequence.runs, sequence.refined);
  OrderClaim claim = evidence.claim;
  claim.differences = true;
  const Judgement between =
      judge_order(evidence.samples(differences, study.plan->expect.norm), claim);
  if (between.verdict == Verdict::fail) {
    return diagnose({study, evidence.runner, differences, evidence.unknown, claim, between});
  }
  if (between.verdict != Verdict::pass) return std::nullopt;

  const bool holds_h = sequence.refined == Refined::time;
  const Resolution& finest = sequence.runs.back()->resolution;
  Resolution other = holds_h
                         ? resolution_with_steps(
                               study.problem, std::max<std::size_t>(finest.n / 2, 2), finest.steps)
                         : with_steps(study.problem, finest, 2 * finest.steps);
  other.map = finest.map;
  const auto runs =
      evidence.runner.extra(holds_h ? std::vector{other, finest} : std::vector{finest, other});
  if (!runs || !all_sound(*runs)) return std::nullopt;
  const double change =
      by_differences(study, *runs, Refined::both).errors[0]->errors[evidence.unknown].max;
  const Defect defect = find_defect(evidence);
  if (change < material * max_abs(defect.field)) return std::nullopt;
  return Diagnosis{Verdict::inconclusive,
                   {{holds_h ? "space" : "time",
                     fmt::format("The error of the fixed {} is in the way: changing it by a factor "
                                 "of 2 changes the solution by {:.2g}. "
                                 "Differences between the levels, which are free of it, have order "
                                 "{:.2f}; expect.{} judges by those.",
                                 holds_h ? "h" : "dt", change, between.order,
                                 holds_h ? "time_order" : "space_order")}}};
}

}  // namespace

bool holds_a_spacing(const Case& study, const Sequence& sequence) {
  return study.problem.time && sequence.refined != Refined::both && !sequence.differences;
}

Diagnosis diagnose(const Evidence& evidence) {
  const auto& [study, runner, sequence, unknown, claim, judgement] = evidence;
  Diagnosis as_judged{judgement.verdict, judgement.causes};
  const Roughness roughness = roughness_of(study, sequence.runs, unknown);
  const bool measurable = sequence.runs.size() >= 3;
  if (auto cause = stray_step(evidence)) return {Verdict::fail, {*cause}};
  if (measurable && roughness != Roughness::jump) {
    if (auto cause = incipient_instability(evidence)) return {Verdict::fail, {*cause}};
  }
  if (roughness == Roughness::jump || roughness == Roughness::rough_start) {
    if (auto cause = wrong_front_speed(study, sequence.runs, unknown))
      return {Verdict::fail, {*cause}};
  }
  if (!measurable || judge_says(evidence, "exact") || judge_says(evidence, "round-off")) {
    if (judgement.verdict != Verdict::fail || !measurable) return as_judged;
  }
  if (auto cause = stopped_growing(evidence)) return {Verdict::fail, {*cause}};
  if (holds_a_spacing(study, sequence)) {
    if (auto found = explain_held_spacing(evidence)) return *found;
  }
  const bool below_claim = !claim.order || judgement.order < *claim.order;
  if (roughness >= Roughness::kink && below_claim && judgement.verdict == Verdict::fail) {
    if (auto cause = limited_by_roughness(evidence, roughness)) return {Verdict::fail, {*cause}};
  }
  if (judgement.verdict != Verdict::fail) return as_judged;
  if (roughness != Roughness::jump) {
    if (auto cause = too_early_to_tell(evidence)) return {Verdict::inconclusive, {*cause}};
  }

  const Defect defect = find_defect(evidence);
  if (defect.order < standing || (roughness == Roughness::jump && below_claim)) {
    return {Verdict::fail, explain_standstill(evidence, defect)};
  }
  if (!claim.order || (defect.order > *claim.order - claim.tolerance && !below_claim))
    return as_judged;
  return explain_low_order(evidence, defect, roughness);
}

}  // namespace fdverify
