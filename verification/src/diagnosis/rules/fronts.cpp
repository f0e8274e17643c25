// Fronts that are out of place, and solutions too rough for the claimed order.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

std::string front_numbers(const FrontOffset& front) {
  return fmt::format("offset {:.3g} after {:.3g}, cell {:.3g}, width {:.3g}", front.offset,
                     front.coarser_offset.value_or(not_measured), front.cell, front.width);
}

// If the solution is rough and the runs still converge to it in the mean.
std::optional<Finding> limited_by_roughness(const Evidence& evidence) {
  const Roughness roughness = *evidence.roughness;
  if (roughness == Roughness::smooth || (roughness >= Roughness::kink && *evidence.standing_error))
    return std::nullopt;
  const Errors& orders = *evidence.orders_by_norm;
  if (!(orders.l1 > threshold::converging_in_l1)) return std::nullopt;
  const char* limit =
      "The solution has a jump, across which the max norm cannot converge, L2 has order 1/2 at "
      "most and L1 order 1 (less where the jump is not a shock). Judge it by L1, "
      "shock_position and away_from_front.";
  if (roughness == Roughness::kink) {
    limit =
        "The solution has a kink, which holds the max norm to order 1 at most and L1 to 2. Take a "
        "smooth one to see the full order.";
  } else if (roughness == Roughness::rough_start) {
    limit =
        "The initial data are not smooth, and their sampling or an undamped ringing can limit the "
        "order. Start from smooth data to see the full order.";
  }
  return rule::failure(
      {CauseKind::discontinuity,
       fmt::format("The orders are {:.2f} in max, {:.2f} in L2 and {:.2f} in L1. {}",
                   as_shown(orders.max), orders.l2, orders.l1, limit)});
}

}  // namespace

double front_leeway(double width, double cell) {
  return std::max(threshold::front_cells * cell, threshold::front_width * width);
}

std::optional<Explanation> wrong_front_speed(const std::optional<FrontOffset>& front,
                                             bool cautious) {
  using namespace threshold;
  if (!front) return std::nullopt;
  const auto& before = front->coarser_offset;
  const double offset = std::abs(front->offset);
  const double leeway =
      before ? std::max(confirmed_cells * front->cell, confirmed_width * front->width)
             : front_leeway(front->width, front->cell);
  const double blur = cautious ? front->cell / 2 : 0;
  const bool closes = before && offset - blur < (std::abs(*before) + blur / front->ratio) *
                                                    std::pow(front->ratio, front_closing);
  if (offset <= leeway || closes) return std::nullopt;
  return Explanation{
      CauseKind::shock_speed,
      fmt::format("At t = {:g} the front is at x = {:.5g} instead of {:.5g}{}.{} Look at the flux, "
                  "and whether the scheme is in conservation form.",
                  front->t, front->position, front->expected,
                  before ? ", and refinement does not close the gap" : "", front->speeds)};
}

// A smeared front's error falls so slowly that a small error in its place hardly shows in the
// order.
std::optional<Finding> rule::misplaced_front(const Evidence& evidence) {
  if (!may_hide_a_fault(evidence) || !evidence.front_sets_error) return std::nullopt;
  if (!wrong_front_speed(*evidence.front, false)) return std::nullopt;
  const auto cause = wrong_front_speed(*evidence.front, true);
  if (!cause) {
    return Finding{
        Verdict::inconclusive,
        despite_order(evidence, "the front seems to be out of place"),
        {{CauseKind::pre_asymptotic,
          "Its offset is within what a jump's place in its cell allows. Add finer levels."}},
        front_numbers(**evidence.front)};
  }
  return Finding{Verdict::fail,
                 despite_order(evidence, "the front is out of place"),
                 {*cause},
                 front_numbers(**evidence.front)};
}

std::optional<Finding> rule::front_speed(const Evidence& evidence) {
  if (*evidence.roughness != Roughness::jump && *evidence.roughness != Roughness::rough_start)
    return std::nullopt;
  const auto cause = wrong_front_speed(*evidence.front, false);
  return cause ? std::optional(failure(*cause, front_numbers(**evidence.front))) : std::nullopt;
}

std::optional<Finding> rule::rough_solution(const Evidence& evidence) {
  if (*evidence.roughness < Roughness::kink || !evidence.below_claim()) return std::nullopt;
  return limited_by_roughness(evidence);
}

std::optional<Finding> rule::rough_data(const Evidence& evidence) {
  return has_low_order(evidence) ? limited_by_roughness(evidence) : std::nullopt;
}

}  // namespace fdverify
