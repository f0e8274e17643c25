// Orders that say more of the ladder than of the solver.
#include <fmt/core.h>

#include <cmath>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"

namespace fdverify::rule {
namespace {

Finding too_early(std::string message, std::string evidence = {}) {
  return {Verdict::inconclusive,
          "",
          {{CauseKind::pre_asymptotic, std::move(message)}},
          std::move(evidence)};
}

// An order within the tolerance has failed on other evidence, and one above it is no mystery.
bool falls_short_smoothly(const Evidence& evidence) {
  const OrderClaim& claim = evidence.claim;
  return claim.order && *evidence.order < *claim.order - claim.tolerance() &&
         *evidence.roughness != Roughness::jump;
}

// A*h^p - B*h^(p+1) falls more slowly than h^p for a while. Without its first term it falls faster.
bool has_only_higher_terms(const Evidence& evidence) {
  return falls_short_smoothly(evidence) && evidence.remainder->steady &&
         evidence.remainder->order > *evidence.claim.order + threshold::higher_order;
}

}  // namespace

// The two finest pairs meet the claim and only drift, as the error of the held spacing makes them.
std::optional<Finding> held_spacing_drift(const Evidence& evidence) {
  const auto& claim = evidence.claim;
  if (!evidence.held || !claim.order || evidence.table.verdict != Verdict::inconclusive)
    return std::nullopt;
  std::size_t agreeing = 0;
  for (const JudgedLevel& level : evidence.table.levels) {
    if (level.used)
      agreeing = std::abs(level.order - *claim.order) <= claim.tolerance() ? agreeing + 1 : 0;
  }
  if (agreeing < 2 || !*evidence.held->all_agree) return std::nullopt;
  Finding finding{Verdict::pass, evidence.table.message, evidence.table.causes,
                  "the differences between levels meet the claim"};
  std::erase_if(finding.causes,
                [](const Explanation& cause) { return cause.kind == CauseKind::pre_asymptotic; });
  return finding;
}

// A fully discrete scheme has mixed terms, such as Lax-Wendroff's dt*h^2, which at a fixed h look
// like a low order in time. They shrink with h, as a true error in time does not; the order is then
// taken on the finest grid, where they are least.
std::optional<Finding> mixed_terms(const Evidence& evidence) {
  const auto& mixed = *evidence.mixed_terms;
  if (!mixed || mixed->finest.verdict != Verdict::pass ||
      !(mixed->fine_part < threshold::mixed_term_fall * mixed->coarse_part)) {
    return std::nullopt;
  }
  return Finding{.verdict = Verdict::pass,
                 .message = mixed->finest.message,
                 .evidence = fmt::format(
                     "the part of another order falls from {:.2g} to {:.2g} as h is halved",
                     mixed->coarse_part, mixed->fine_part)};
}

// The leading error of one unknown in a system may be small by chance, and long offset by the next.
std::optional<Finding> minor_unknown(const Evidence& evidence) {
  if (!evidence.system_passes || evidence.table.verdict != Verdict::inconclusive ||
      !has_only_higher_terms(evidence))
    return std::nullopt;
  return Finding{.verdict = Verdict::pass,
                 .message = evidence.table.message + "; a term of higher order offsets it",
                 .evidence = fmt::format("without its claimed term the error has order {:.2f}",
                                         evidence.remainder->order)};
}

// The rules that follow need three runs.
std::optional<Finding> short_ladder(const Evidence& evidence) {
  if (evidence.runs >= 3) return std::nullopt;
  return Finding{evidence.table.verdict, "", evidence.table.causes,
                 fmt::format("{} runs", evidence.runs)};
}

// The number of points has followed n, and on the finest level no longer does.
std::optional<Finding> capped_grid(const Evidence& evidence) {
  if (evidence.table.at_round_off()) return std::nullopt;
  const auto& [coarse, middle, fine] = *evidence.grids;
  if (std::abs(middle.density / coarse.density - 1) > threshold::steady_density ||
      fine.density > threshold::capped_density * middle.density || middle.points == coarse.points) {
    return std::nullopt;
  }
  return failure(
      {CauseKind::not_refined,
       fmt::format("With {} the solver returns only {} points, fewer than the coarser levels "
                   "lead one to expect. Look for a cap on the size of its grid.",
                   fine.level, fine.points)},
      fmt::format("{}, {} and {} points", coarse.points, middle.points, fine.points));
}

// Where h or dt is held, its error is a floor that is no fault of the solver's.
std::optional<Finding> held_spacing(const Evidence& evidence) {
  if (!evidence.held || evidence.table.at_round_off()) return std::nullopt;
  const HeldSpacing& held = *evidence.held;
  const Judgement& between = *held.differences;
  const std::string numbers =
      fmt::format("the differences between levels have order {:.2f}", between.order);
  if (between.verdict == Verdict::fail) {
    return Finding{.message = evidence.table.message,
                   .causes = between.causes,
                   .evidence = numbers,
                   .explained = false};
  }
  if (between.verdict != Verdict::pass ||
      !(*held.change >= threshold::material * evidence.defect->size))
    return std::nullopt;
  return Finding{Verdict::inconclusive,
                 "",
                 {{held.holds_h ? CauseKind::space : CauseKind::time,
                   fmt::format("The error of the fixed {} is in the way: changing it by a factor "
                               "of 2 changes the solution by {:.2g}. "
                               "Differences between the levels, which are free of it, have order "
                               "{:.2f}; expect.{} judges by those.",
                               held.holds_h ? "h" : "dt", *held.change, between.order,
                               held.holds_h ? "time_order" : "space_order")}},
                 numbers};
}

// An error as large as the solution says nothing of orders, if it has begun to fall ever faster or
// the grid cannot hold the solution, and the runs do not yet agree among themselves.
std::optional<Finding> unresolved(const Evidence& evidence) {
  if (*evidence.roughness == Roughness::jump) return std::nullopt;
  const ErrorSize& finest = *evidence.error_size;
  const double share = finest.error / finest.solution;
  const bool diverges =
      finest.order_in_l1 < threshold::growing_order && share > threshold::diverged;
  const bool approaches = finest.order_in_l1 > 0 && finest.order_in_l1 > finest.order_before &&
                          finest.order_before > threshold::rising_order;
  if (share < threshold::unresolved || diverges ||
      !(approaches || finest.wavelength < threshold::resolved_wave) || *finest.runs_agree)
    return std::nullopt;
  return too_early(
      fmt::format(
          "At {} the error is still {:.0f}% of the solution, and the levels do not yet agree with "
          "each other, so the grids are too coarse to show an order. Add finer levels.",
          finest.level, 100 * share),
      fmt::format("error {:.3g}, solution {:.3g}", finest.error, finest.solution));
}

std::optional<Finding> next_term(const Evidence& evidence) {
  if (!has_only_higher_terms(evidence)) return std::nullopt;
  const ErrorPart& rest = *evidence.remainder;
  return too_early(
      fmt::format("Beside its part of order {:g}, the error has one of order {:.1f} that "
                  "still offsets it. Add finer levels.",
                  *evidence.claim.order, rest.order),
      fmt::format("that part is {:.2g} of the error", rest.share));
}

std::optional<Finding> few_steps(const Evidence& evidence) {
  if (!falls_short_smoothly(evidence)) return std::nullopt;
  const auto& trial = *evidence.whole_steps;
  if (!trial || !(std::abs(trial->order - *evidence.claim.order) <= evidence.claim.tolerance()))
    return std::nullopt;
  return too_early(
      fmt::format("Rounding to whole steps bends the rule for dt. With n = {} and {} steps, "
                  "refined in proportion, the order is {:.2f}. List the steps, or take a dt "
                  "that divides the time span.",
                  trial->n, trial->steps, trial->order));
}

}  // namespace fdverify::rule
