// The part of the error that falls too slowly, and where it comes from.
#include <fmt/core.h>

#include <cmath>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"
#include "order/fit.hpp"

namespace fdverify::rule {
namespace {

std::string defect_numbers(const Evidence& evidence) {
  const ErrorPart& defect = *evidence.defect;
  return fmt::format(
      "a defect of {:.2g} at {} has order {:.2f}, is {:.2g} of the error and {} its shape",
      defect.size, defect.level, as_shown(defect.order), defect.share,
      defect.steady ? "keeps" : "changes");
}

bool defect_grows(const Evidence& evidence) {
  return evidence.defect->order < -threshold::order_noise;
}

// The defect is confined to a side, or a condition is met to too low an order while the equation
// itself is met to a higher one.
std::optional<std::string> wall_fault(const Evidence& evidence) {
  const DefectPeak& peak = *evidence.peak;
  const bool draws_back =
      peak.interior < threshold::most && peak.interior < threshold::slowing * peak.interior_before;
  if ((peak.interior < threshold::confined || draws_back) &&
      peak.cells < threshold::closure_cells) {
    return fmt::format(
        "The error of order {:.2f} is confined to the boundary, and largest {}. Look at "
        "how the values there are set.",
        as_shown(evidence.defect->order), peak.side);
  }
  std::string text;
  for (const WallResidual& wall : *evidence.walls) {
    text += fmt::format("The {} is {}, which is worth an error of {:.2g}. ", wall.condition,
                        wall.order < threshold::order_noise
                            ? "not met on any grid"
                            : fmt::format("met only to order {:.2f}", wall.order),
                        wall.size);
  }
  if (text.empty() || *evidence.interior_residual > threshold::material) return std::nullopt;
  return text +
         "An error made there spreads through the domain. Look at the closure, and at the place "
         "and sign of its data.";
}

Finding blame_spacing(const Evidence& evidence, CauseKind kind, const char* advice,
                      Confidence confidence) {
  const TimeShare& in_time = **evidence.time_share;
  const std::string part =
      evidence.defect->share < threshold::most
          ? fmt::format(" A smaller part has order {:.1f}, and comes with {}.",
                        evidence.defect->order, kind == CauseKind::time ? "dt" : "h")
          : "";
  return failure(
      {kind, fmt::format("{}{} {}", in_time.measured, part, advice), confidence},
      fmt::format("{}; {:.2f} of it comes with dt", defect_numbers(evidence), in_time.share));
}

}  // namespace

bool stands_still(const Evidence& evidence) {
  return evidence.defect->order < threshold::order_noise ||
         (*evidence.roughness == Roughness::jump && evidence.below_claim());
}

bool has_wrong_limit(const Evidence& evidence) {
  return stands_still(evidence) && !defect_grows(evidence) && !*evidence.of_differences &&
         evidence.defect->steady;
}

bool limit_depends_on_dt(const Evidence& evidence) {
  return std::abs(*evidence.change_with_dt) > threshold::material &&
         evidence.defect->share > threshold::nearly_all;
}

bool has_low_order(const Evidence& evidence) {
  const OrderClaim& claim = evidence.claim;
  return claim.order && !stands_still(evidence) &&
         (evidence.below_claim() || !(evidence.defect->order > *claim.order - claim.tolerance()));
}

std::optional<Confidence> blame_on_time(const Evidence& evidence) {
  if (!has_low_order(evidence) || !*evidence.time_share) return std::nullopt;
  const double share = (*evidence.time_share)->share;
  if (share > threshold::most) return Confidence::likely;
  return std::abs(share) > threshold::material ? std::optional(Confidence::possible) : std::nullopt;
}

std::optional<Finding> lower_term(const Evidence& evidence) {
  if (!may_hide_a_fault(evidence) || !*evidence.lower_term) return std::nullopt;
  const LowerTerm& term = **evidence.lower_term;
  const std::string numbers =
      fmt::format("size {:.2g} and order {:.2f} at {}", term.size, term.order, term.level);
  if (!term.confirmed) {
    return Finding{
        Verdict::inconclusive,
        despite_order(evidence,
                      fmt::format("a part of the error seems to have order {:.1f}", term.order)),
        {{CauseKind::pre_asymptotic, "Finer levels would settle it."}},
        numbers};
  }
  const std::string fall = term.order < threshold::order_noise
                               ? "does not fall at all"
                               : fmt::format("has order {:.1f} and is taking over", term.order);
  return Finding{
      .message = despite_order(evidence, fmt::format("a part of the error, {:.2g} at {}, {}",
                                                     term.size, term.level, fall)),
      .evidence = numbers,
      .explained = false};
}

std::optional<Finding> standing_error(const Evidence& evidence) {
  if (!may_hide_a_fault(evidence) || !*evidence.standing_error) return std::nullopt;
  const ErrorPart& part = **evidence.standing_error;
  return Finding{
      .message = despite_order(
          evidence, fmt::format("in a part of the domain an error of {:.2g} does not fall at all",
                                part.size)),
      .evidence = fmt::format("that part holds {:.2g} of the error at {}", part.share, part.level),
      .explained = false};
}

std::optional<Finding> time_error(const Evidence& evidence) {
  const auto confidence = blame_on_time(evidence);
  if (!confidence) return std::nullopt;
  return blame_spacing(
      evidence, CauseKind::time,
      evidence.has_space
          ? "Look at the time level at which the source and the boundary values are "
            "taken, and at the weights of the stages."
          : "Look at the stages' weights and times, and at how the first steps are taken.",
      *confidence);
}

// An output that is moved or scaled as a whole breaks its boundary conditions in passing.
std::optional<Finding> wall_error(const Evidence& evidence) {
  if (stands_still(evidence) ? defect_grows(evidence) : !has_low_order(evidence))
    return std::nullopt;
  const auto fault = wall_fault(evidence);
  if (!fault) return std::nullopt;
  const bool in_passing = has_wrong_limit(evidence) && !evidence.resemblance->sentence.empty();
  return failure(
      {CauseKind::boundary, *fault, in_passing ? Confidence::possible : Confidence::likely},
      defect_numbers(evidence));
}

std::optional<Finding> wrong_limit(const Evidence& evidence) {
  if (!stands_still(evidence)) return std::nullopt;
  const ErrorPart& defect = *evidence.defect;
  if (has_wrong_limit(evidence)) {
    return failure(
        {CauseKind::inconsistent,
         fmt::format(
             "The runs converge to a solution that is {:.3g} from the exact one, where round-off "
             "accounts for {:.2g}.{} {}",
             defect.size, defect.round_off, evidence.resemblance->sentence,
             limit_depends_on_dt(evidence)
                 ? "The limit changes with dt at a fixed h, so the scheme is consistent only if dt "
                   "and h fall in another ratio."
                 : "Look for a wrong coefficient or sign, a missing term, or a loose tolerance.")},
        defect_numbers(evidence));
  }
  if (!defect_grows(evidence) && wall_fault(evidence)) return std::nullopt;
  return failure(
      {CauseKind::inconsistent,
       fmt::format("An error of {:.3g} at {} {} with refinement, beyond what round-off accounts "
                   "for. Look for "
                   "an iteration that stops too early, or a term with the wrong power of h or dt.",
                   defect.size, defect.level,
                   defect_grows(evidence) ? fmt::format("grows as h^{:.1f}", defect.order)
                                          : "does not fall")},
      defect_numbers(evidence));
}

std::optional<Finding> space_error(const Evidence& evidence) {
  if (!has_low_order(evidence) || !*evidence.time_share || wall_fault(evidence) ||
      !(std::abs(1 - (*evidence.time_share)->share) > threshold::material)) {
    return std::nullopt;
  }
  return blame_spacing(evidence, CauseKind::space,
                       "Look at the stencil's weights, the value of h, and where coefficients and "
                       "the source are taken.",
                       Confidence::likely);
}

std::optional<Finding> unexplained(const Evidence& evidence) {
  if (!has_low_order(evidence)) return std::nullopt;
  return Finding{
      .evidence = defect_numbers(evidence),
      .warning = fmt::format(
          "the evidence does not single out a cause: an error of order {:.2f} does not come from a "
          "boundary, and space can be told from time only if the solver takes dt and stays stable",
          evidence.defect->order)};
}

}  // namespace fdverify::rule
