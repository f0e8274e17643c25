// A solution that belongs to another time.
#include <fmt/core.h>

#include <cmath>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"

namespace fdverify::rule {
namespace {

std::string step_numbers(const StepFit& fit) {
  return fmt::format("the error is {:+.2f} steps, with likeness {:.3f}", fit.steps, fit.likeness);
}

Explanation step_cause(const Evidence& evidence, const std::string& level, double steps) {
  return {
      CauseKind::final_time,
      fmt::format(
          "With {} the error is that of a solution for t = {:g} {} dt (measured: {:+.2f} steps). "
          "Look at the bounds of the time loop, and at which level is written out.",
          level, evidence.time->hi, steps < 0 ? "−" : "+", steps)};
}

std::optional<Finding> off_by_a_step(const Evidence& evidence, const StepFit& fit) {
  if (!(std::abs(std::abs(fit.steps) - 1) < threshold::one_step &&
        fit.likeness > threshold::step_likeness))
    return std::nullopt;
  return failure(step_cause(evidence, fit.level, fit.steps), step_numbers(fit));
}

bool is_roughly_a_step(const StepFit& fit) {
  return std::abs(std::abs(fit.steps) - 1) < threshold::roughly_one_step &&
         fit.likeness > threshold::rough_step_likeness;
}

Finding step_out(const Evidence& evidence, Explanation cause, std::string numbers) {
  return {Verdict::fail,
          despite_order(evidence, "the solution is a step out in time"),
          {std::move(cause)},
          std::move(numbers)};
}

}  // namespace

std::optional<Finding> late_wall(const Evidence& evidence) {
  if (!may_hide_a_fault(evidence)) return std::nullopt;
  for (const StepOffset& offset : *evidence.step_offsets) {
    if (!(offset.wall_misfit < threshold::close_fit)) continue;
    const std::string seen =
        fmt::format("The values on a Dirichlet wall are those of t = {:g} {} dt.",
                    evidence.time->hi, offset.direction < 0 ? "−" : "+");
    return step_out(
        evidence,
        is_roughly_a_step(offset.interior)
            ? Explanation{CauseKind::final_time,
                          seen + " So, nearly, is the rest. Look at the bounds of the time loop, "
                                 "and at the time at which the boundary values are taken."}
            : Explanation{CauseKind::time, seen + " Look at the time at which they are taken, and "
                                                  "at the number of steps."},
        fmt::format("wall misfit {:.2g}; inside, {}", offset.wall_misfit,
                    step_numbers(offset.interior)));
  }
  return std::nullopt;
}

// Where the solution only grows or decays, an honest error can be one step by chance.
std::optional<Finding> step_within_order(const Evidence& evidence) {
  if (!may_hide_a_fault(evidence)) return std::nullopt;
  for (const StepOffset& offset : *evidence.step_offsets) {
    if (is_roughly_a_step(offset.interior) &&
        std::abs(offset.likeness_to_solution) <= threshold::one_shape &&
        *offset.time_misfit < threshold::close_fit) {
      return step_out(
          evidence, step_cause(evidence, offset.probed, offset.direction),
          fmt::format("a step leaves {:.2g} of the error in time", *offset.time_misfit));
    }
  }
  return std::nullopt;
}

// A loop that ends on a sum of dt takes a step too many on some levels only.
std::optional<Finding> stray_step(const Evidence& evidence) {
  for (const StepFit& fit : *evidence.outliers) {
    if (auto finding = off_by_a_step(evidence, fit)) return finding;
  }
  return std::nullopt;
}

// A stepper that chooses its own steps and does not shorten the last one ends at another time on
// each level. Where the solution only grows or decays, a loose iteration lags behind in the same
// way.
std::optional<Finding> uneven_final_time(const Evidence& evidence) {
  const auto& seen = *evidence.time_scatter;
  if (!seen || seen->recovery < threshold::same_order ||
      seen->likeness < threshold::step_likeness || seen->shifts[0] * seen->shifts[1] <= 0 ||
      *evidence.roughness == Roughness::jump ||
      (seen->shifts[0] < 0 && std::abs(seen->likeness_to_solution) > threshold::one_shape)) {
    return std::nullopt;
  }
  return failure(
      {CauseKind::final_time,
       fmt::format("The errors go up and down, and are those of a solution for t = {:.6g} with {}, "
                   "and {:.6g} "
                   "with {}. Shorten the last step so that it ends on {:g}.",
                   evidence.time->hi + seen->shifts[0], seen->levels[0],
                   evidence.time->hi + seen->shifts[1], seen->levels[1], evidence.time->hi)},
      fmt::format("the order rises again by {:.2f}; likeness to u_t {:.3f}", seen->recovery,
                  seen->likeness));
}

// A term that is taken a step late delays the solution by about a step too, and by just one if it
// is what drives the solution. But it takes every step.
std::optional<Finding> step_as_defect(const Evidence& evidence) {
  if (!has_low_order(evidence)) return std::nullopt;
  const auto& in_time = *evidence.time_share;
  if (!in_time) return off_by_a_step(evidence, *evidence.defect_as_step);
  const auto confidence = blame_on_time(evidence);
  auto finding = confidence ? off_by_a_step(evidence, in_time->step) : std::nullopt;
  if (!finding) return finding;
  const bool may_lag =
      in_time->step.steps < 0 &&
      (*evidence.data_keep_time || std::abs(in_time->step.steps + 1) > threshold::close_fit);
  finding->causes[0].confidence =
      may_lag && !*evidence.drops_a_step ? Confidence::remote : *confidence;
  return finding;
}

std::optional<Finding> other_time(const Evidence& evidence) {
  if (!has_wrong_limit(evidence) || !evidence.resemblance->shift || limit_depends_on_dt(evidence))
    return std::nullopt;
  const double shift = *evidence.resemblance->shift;
  const double elapsed = 1 + shift / evidence.time->length();
  if (elapsed < -threshold::at_start) return std::nullopt;
  if (elapsed < threshold::at_start) {
    return failure({CauseKind::final_time,
                    "The solution is still the initial data. Look at whether the time loop "
                    "runs, and at which array is written out.",
                    Confidence::certain});
  }
  const bool certain = evidence.resemblance->unambiguous;
  return failure(
      {CauseKind::final_time,
       fmt::format("The solution matches the exact one at t = {:.6g}, not {:g}{}. Look at the "
                   "final time that the solver uses.",
                   evidence.time->hi + shift, evidence.time->hi,
                   certain ? "" : ", though a wrong coefficient would look the same"),
       certain ? Confidence::certain : Confidence::possible});
}

}  // namespace fdverify::rule
