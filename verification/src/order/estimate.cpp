#include "order/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/thresholds.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

using Orders = std::vector<double>;

Orders pair_orders(std::span<const Sample> samples) {
  Orders orders(samples.size() - 1);
  for (std::size_t i = 0; i < orders.size(); ++i)
    orders[i] = pair_order(samples[i], samples[i + 1]);
  return orders;
}

// Each pair's order less the claim. A whole number of steps makes dt fall a little faster or slower
// than its rule says; the order is then known only to lie between the slopes against h and dt.
Orders misses_of(std::span<const Sample> samples, double p) {
  Orders misses = pair_orders(samples);
  for (std::size_t i = 0; i < misses.size(); ++i) {
    Sample coarse = samples[i];
    const double bend = coarse.shortened / samples[i + 1].shortened;
    if (std::max(bend, 1 / bend) <= threshold::most_step_rounding) coarse.spacing *= bend;
    const double against_dt = pair_order(coarse, samples[i + 1]);
    misses[i] =
        std::clamp(p, std::fmin(misses[i], against_dt), std::fmax(misses[i], against_dt)) - p;
  }
  return misses;
}

// Rounding blurs an error, unless its field has shown what moved it.
double noise_in(const Sample& sample) {
  return sample.departure == Departure::noise ? sample.rounding : 0;
}

// The largest swing up and down again, or down and up: neither term of the model makes one.
double largest_swing(std::span<const double> orders) {
  double swing = 0;
  for (std::size_t i = 2; i < orders.size(); ++i) {
    const double first = orders[i - 1] - orders[i - 2];
    const double second = orders[i] - orders[i - 1];
    if (first * second < 0) swing = std::max(swing, std::min(std::abs(first), std::abs(second)));
  }
  return swing;
}

// How far from the claim the finest order may be, if the claimed and the next term are to explain
// the table; negative if they cannot. It depends on the coarser pairs alone, so a finest order that
// is nearer the claim is never judged worse.
double allowed_miss(std::span<const double> coarser, const OrderClaim& claim, double blur) {
  const double tolerance = claim.tolerance();
  if (coarser.empty()) return tolerance;
  const auto miss = [&](std::size_t back) { return coarser[coarser.size() - back]; };
  const auto size = [&](std::size_t back) {
    return claim.at_least ? std::max(-miss(back), 0.0) : std::abs(miss(back));
  };
  if (size(1) > asymptotic_band(*claim.order, tolerance)) return -1;
  if (coarser.size() == 1) return tolerance;
  // A lower term of the other sign doubles the miss on each level, and then plunges through p.
  if (size(1) > 2 * std::max(tolerance, size(2))) return -1;
  // One of the same sign makes the orders fall through p without slowing.
  const double change = miss(1) - miss(2);
  const double earlier = coarser.size() > 2 ? miss(2) - miss(3) : 0;
  if (earlier < -tolerance / 2 && change < threshold::slowing * earlier &&
      miss(1) + change >= -tolerance && miss(1) + 2 * change < -tolerance &&
      (claim.at_least || miss(1) <= tolerance)) {
    return -1;
  }
  return std::min(tolerance, tolerance / 2 + std::max(size(1), size(2)) + blur);
}

std::optional<OrderEstimate> as_series(std::span<const Sample> samples, const OrderClaim& claim) {
  const double p = *claim.order;
  const Orders misses = misses_of(samples, p);
  const Sample& before = samples[samples.size() - 2];
  const double ratio = before.spacing / samples.back().spacing;
  const double blur =
      noise_in(samples.back()) * std::pow(ratio, p) / before.error / std::log(ratio);
  const double allowed = allowed_miss(std::span(misses).first(misses.size() - 1), claim, blur);
  if (allowed < 0 || (claim.at_least ? -misses.back() : std::abs(misses.back())) > allowed)
    return std::nullopt;
  const double order = pair_order(before, samples.back());
  const double end = claim.at_least ? std::max(order, p) : p;
  return OrderEstimate{std::min(order, end), std::max(order, end), Course::next_term,
                       std::abs(order - p - misses.back())};
}

// The levels that a fit may use: the finest few, after any whose order is beyond all scatter.
std::span<const Sample> scattering_levels(std::span<const Sample> samples,
                                          const OrderClaim& claim) {
  const double p = *claim.order;
  // An error that rises shows how wide the scatter is, and stays.
  const auto is_unresolved = [&](double order) {
    return order > 0 && std::abs(order - p) > 2 * asymptotic_band(p, claim.tolerance());
  };
  while (samples.size() > threshold::most_fitted_levels ||
         (samples.size() > 4 && is_unresolved(pair_order(samples[0], samples[1])))) {
    samples = samples.subspan(1);
  }
  return samples;
}

// Scatter must be seen, and must be as large as the miss that it is to explain. Unless a rough mesh
// or solution makes it expected, it must show without the finest pair, whose miss then counts
// against the claim whichever way it goes. Or other series show it, and the fit must be close.
std::optional<OrderEstimate> as_scatter(std::span<const Sample> all, const OrderClaim& claim) {
  const double p = *claim.order;
  const double tolerance = claim.tolerance();
  const auto levels = scattering_levels(all, claim);
  const Orders orders = pair_orders(levels);
  const double swing =
      largest_swing(std::span(orders).first(orders.size() - (claim.rough ? 0 : 1)));
  const double miss = orders.back() - p;
  const double fit = fit_order(levels).order;
  double fit_miss = claim.at_least ? p - fit : std::abs(fit - p);
  if (claim.scatters && orders.size() > 2 && fit_miss <= tolerance / 2 &&
      std::abs(miss) <= asymptotic_band(p, tolerance)) {
    return OrderEstimate{fit, fit, Course::scatter};
  }
  if (swing == 0) return std::nullopt;
  const double covered = std::min(asymptotic_band(p, tolerance), threshold::swing_reach * swing);
  if (claim.rough) {
    const bool keeps_falling = std::is_sorted(orders.rbegin(), orders.rbegin() + 3);
    if (-miss > (keeps_falling ? tolerance / 2 : std::max(tolerance, covered))) return std::nullopt;
  } else {
    std::vector mirrored(levels.begin(), levels.end());
    mirrored.back().error *=
        std::pow(levels[levels.size() - 2].spacing / levels.back().spacing, 2 * miss);
    const double other = fit_order(mirrored).order;
    fit_miss = std::max(fit_miss, claim.at_least ? p - other : std::abs(other - p));
    if (std::abs(miss) > covered) return std::nullopt;
  }
  const double noise =
      std::min(claim.rough ? swing : swing / 2, threshold::most_fit_noise * std::min(p, 2.0));
  if (fit_miss > tolerance + noise) return std::nullopt;
  return OrderEstimate{fit, fit, Course::scatter, noise};
}

// Whether a term of another order is taking over. With two orders alone, that shows in their
// leaving a whole number rather than nearing one.
bool gathers_pace(const Orders& orders, double tolerance) {
  const std::size_t last = orders.size() - 1;
  const double change = orders[last] - orders[last - 1];
  if (std::abs(change) <= tolerance / 2) return false;
  if (last == 1) return (orders[1] - std::round(orders[1])) * change > 0;
  const double before = orders[last - 1] - orders[last - 2];
  return change * before >= 0
             ? std::abs(change) > (change < 0 ? threshold::slowing : 1) * std::abs(before)
             : std::abs(before) <= tolerance / 2;
}

// The claim does not explain the table. Where may the orders go instead?
OrderEstimate extrapolated(std::span<const Sample> samples, const OrderClaim& claim) {
  const Orders orders = pair_orders(samples);
  const std::size_t last = orders.size() - 1;
  const double order = orders[last];
  const double tolerance = claim.tolerance();
  const double band = asymptotic_band(claim.order.value_or(order), tolerance);
  OrderEstimate found{order, order};
  const auto include = [&](double other) {
    found.low = std::min(found.low, other);
    found.high = std::max(found.high, other);
  };
  if (last == 0) return {order - band + tolerance, order + band - tolerance};

  // The changes that the next term has still to make are a geometric series.
  const double change = order - orders[last - 1];
  const double before = last > 1 ? orders[last - 1] - orders[last - 2] : not_measured;
  const double ratio = std::sqrt(samples[last + 1].spacing / samples[last - 1].spacing);
  const double decay = std::clamp(std::fmax(std::abs(change / before), ratio), ratio,
                                  std::pow(ratio, threshold::slowest_term));
  include(order + change * decay / (1 - decay));
  if (gathers_pace(orders, tolerance)) {
    found.course = Course::other_term;
    // Rising orders may be leaving a coarse grid behind, or a lower term may be cancelling the
    // error.
    include(0);
    if (change > 0) include(HUGE_VAL);
  }
  // Two orders that agree may be the turn of a slow dip.
  if (last == 1) include(order + tolerance / 2);
  Sample unrounded = samples[last + 1];
  unrounded.error -= noise_in(unrounded);
  include(std::fmax(pair_order(samples[last], unrounded), order));
  // A change that follows no pattern may be undone.
  if (found.course == Course::other_term || !(change * before > 0))
    include(order - std::clamp(change, -band / 2, band / 2));

  // Scatter is bounded. It moves the order of the last three levels by the band at most, or where
  // it is expected by as much as it is seen to.
  if (!claim.order) return found;
  // One low order may only make up for high ones before it.
  const double overall = pair_order(samples.front(), samples.back());
  if (std::abs(overall - *claim.order) <= tolerance / 2 && std::abs(order - overall) <= band &&
      change * (overall - order) < 0)
    include(overall);
  const auto levels = scattering_levels(samples, claim);
  const bool swings = recent_swing(samples) > tolerance;
  const double recent = pair_order(samples[last - 1], samples[last + 1]);
  if (swings || claim.rough) {
    const FittedOrder fit = fit_order(levels);
    const double margin = std::min(band, threshold::standard_errors * fit.standard_error) +
                          (claim.rough ? tolerance : 0);
    if (swings) found = {recent, recent, Course::scatter};
    // Where scatter is expected, a recent pair that meets the claim leaves a doubt.
    for (const double late : {order, orders[last - 1]}) {
      if (claim.rough && std::abs(late - *claim.order) <= tolerance) include(late);
    }
    const double reach = claim.rough ? std::max(band, recent_swing(samples)) : band;
    include(std::clamp(fit.order - margin, recent - reach, recent + reach));
    include(std::clamp(fit.order + margin, recent - reach, recent + reach));
    // An error that happens to be small is no higher order.
    if (claim.rough)
      include(std::max(std::min(order, orders[last - 1]) - std::abs(change),
                       std::min(*claim.order, found.low)));
  }
  return found;
}

// With nothing claimed, the order must only have settled; it has more room if it rises or slows.
bool has_settled(const Orders& orders, double tolerance) {
  const std::size_t last = orders.size() - 1;
  if (last == 0) return true;
  const double allowed = std::max(tolerance, tolerance * orders[last] / 2);
  const double change = orders[last] - orders[last - 1];
  const bool slows =
      last > 1 && std::abs(change) < std::abs(orders[last - 1] - orders[last - 2]) / 2;
  return std::abs(change) <= (slows || change > 0 ? 3 : 1) * allowed &&
         -change <= threshold::slowest_term * orders[last - 1];
}

bool approaches(const Orders& orders, const OrderClaim& claim) {
  const auto last = std::span(orders).last(std::min<std::size_t>(orders.size(), 3));
  if (!claim.order) return std::ranges::is_sorted(last);
  const auto distance = [&](double order) { return std::abs(order - *claim.order); };
  return std::ranges::is_sorted(last, std::greater(), distance) && last.front() >= 0;
}

}  // namespace

double recent_swing(std::span<const Sample> samples) {
  return largest_swing(pair_orders(samples.last(std::min<std::size_t>(samples.size(), 5))));
}

double asymptotic_band(double p, double tolerance) {
  return std::max(3 * tolerance, threshold::asymptotic_share * p);
}

Verdict verdict_of(const OrderEstimate& estimate, const OrderClaim& claim) {
  const double slack = claim.tolerance() + estimate.noise;
  const double least = claim.order ? *claim.order - slack : threshold::least_order;
  const double most = claim.order && !claim.at_least ? *claim.order + slack : HUGE_VAL;
  if (estimate.high < least || estimate.low > most) return Verdict::fail;
  return estimate.low >= least && estimate.high <= most ? Verdict::pass : Verdict::inconclusive;
}

OrderEstimate estimate_order(std::span<const Sample> samples, const OrderClaim& claim) {
  const Orders orders = pair_orders(samples);
  const double order = orders.back();
  if (claim.order) {
    if (const auto found = as_series(samples, claim)) return *found;
    if (const auto found = as_scatter(samples, claim)) return *found;
  } else if (has_settled(orders, claim.tolerance())) {
    return {order, order};
  }
  OrderEstimate found = extrapolated(samples, claim);
  // An error that has stopped falling is not on its way anywhere.
  if (order < threshold::least_order && found.course != Course::scatter) return {order, order};
  // The claim is not borne out, so a lower term cannot be ruled out.
  if (verdict_of(found, claim) == Verdict::pass) found = {0, found.high, Course::other_term};
  found.approaches = approaches(orders, claim);
  return found;
}

}  // namespace fdverify
