#include "order/trend.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/thresholds.hpp"
#include "order/fit.hpp"

namespace fdverify {
namespace {

std::vector<double> pair_orders(std::span<const Sample> samples) {
  std::vector<double> orders;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    orders.push_back(pair_order(samples[i - 1], samples[i]));
  }
  return orders;
}

// How much further the orders can move. With e = A*h^p + B*h^(p+1), each change of order is the
// last one times the ratio of spacings, so what remains is a geometric series. Where the changes
// shrink more slowly than that, they are believed down to a next term of order p + 0.4.
double reach_of(std::span<const Sample> samples, const std::vector<double>& orders) {
  constexpr double slowest_term = 0.4;
  const std::size_t last = orders.size() - 1;
  const double change = orders[last] - orders[last - 1];
  const double ratio = std::sqrt(samples[last + 1].spacing / samples[last - 1].spacing);
  double decay = ratio;
  if (last >= 2) {
    decay = std::clamp(std::abs(change) / (std::abs(orders[last - 1] - orders[last - 2]) + 1e-12),
                       ratio, std::pow(ratio, slowest_term));
  }
  return std::abs(change) * decay / (1 - decay);
}

// A whole number of steps makes dt fall a little faster or slower than its rule says, and the order
// then lies between the slope against h and the slope against what dt stands for.
bool agrees_against_dt(Sample coarse, Sample fine, double p, double tolerance) {
  constexpr double most_rounding = 1.25;
  const double rounding = coarse.shortened / fine.shortened;
  if (rounding > most_rounding || rounding < 1 / most_rounding) return false;
  const double against_h = pair_order(coarse, fine);
  coarse.spacing *= rounding;
  const double against_dt = pair_order(coarse, fine);
  return std::min(against_h, against_dt) <= p + tolerance &&
         std::max(against_h, against_dt) >= p - tolerance;
}

// The error at a jump depends on where in its cell the jump lies, which multiplies each level's
// error by a bounded factor. The orders then go up and down, and only the fit means anything.
bool scatters_about(std::span<const Sample> samples, const std::vector<double>& orders, double p,
                    double tolerance) {
  constexpr double widest_scatter = 2;
  if (orders.size() < 3 || std::is_sorted(orders.begin(), orders.end()) ||
      std::is_sorted(orders.rbegin(), orders.rend())) {
    return false;
  }
  std::vector<double> constants;
  for (const Sample& sample : samples) {
    constants.push_back(sample.error / std::pow(sample.spacing, p));
  }
  const auto [least, most] = std::minmax_element(constants.begin(), constants.end());
  return *most <= widest_scatter * *least && std::abs(fit_order(samples).order - p) <= tolerance;
}

// The finest pair is within the tolerance. A term of lower order makes each change of order larger
// than the last, and one of the opposite sign makes the orders climb and then plunge through p.
Trend confirm(std::span<const Sample> samples, const std::vector<double>& orders, double p,
              double tolerance) {
  const std::size_t last = orders.size() - 1;
  if (last == 0) return Trend::agrees;
  const double miss = orders[last] - p;
  const double before = orders[last - 1] - p;
  const double band = asymptotic_band(p, tolerance);
  if (std::abs(before) > band) return Trend::unconfirmed;
  if (last == 1) return Trend::agrees;

  const double earlier = orders[last - 2] - p;
  const double change = miss - before;
  const bool was_leaving =
      std::abs(before) > std::abs(earlier) && (miss * before < 0 || earlier * before > 0);
  if (was_leaving && std::abs(change) > 2.5 * tolerance) return Trend::unconfirmed;
  const Sample& finest = samples.back();
  const double blur =
      finest.rounding / finest.error / std::log(samples[last].spacing / finest.spacing);
  const bool gathers_pace = std::abs(change) > blur && change * (before - earlier) > 0 &&
                            miss * change > 0 && std::abs(miss) > tolerance / 3 &&
                            std::abs(change) > 1.5 * std::abs(before - earlier);
  return gathers_pace && std::abs(miss + 2 * change) > tolerance ? Trend::leaving : Trend::agrees;
}

// Where one term of the error gives way to another, the orders leave a whole number slowly at
// first, and what they have done so far says little of how far they will go.
bool leaves_whole_order(const std::vector<double>& orders) {
  constexpr double clear_move = 0.08;
  const std::size_t last = orders.size() - 1;
  const double order = orders[last];
  const double change = order - orders[last - 1];
  const double left_behind = change > 0 ? order - std::floor(order) : std::ceil(order) - order;
  const double least_change =
      last >= 2 ? std::max(0.03, 0.7 * std::abs(orders[last - 1] - orders[last - 2])) : clear_move;
  return order > 1 && left_behind > clear_move && left_behind < 0.6 &&
         std::abs(change) > least_change;
}

// The finest pair is outside the tolerance.
Trend explain_miss(std::span<const Sample> samples, const std::vector<double>& orders, double p,
                   double tolerance) {
  const std::size_t last = orders.size() - 1;
  const double miss = orders[last] - p;
  const Trend missed = miss < 0 ? Trend::low : Trend::high;
  const double band = asymptotic_band(p, tolerance);
  if (last == 0) return std::abs(miss) <= band ? Trend::approaching : missed;

  const double before = orders[last - 1] - p;
  const double change = miss - before;
  if (miss * before < 0 && std::abs(before) > tolerance) {
    return -miss > 1.25 * band ? Trend::low : Trend::erratic;
  }
  if (miss * change < 0) {
    const bool takes_off = miss < 0 && last >= 2 && change > tolerance / 2 &&
                           change > std::abs(orders[last - 1] - orders[last - 2]) &&
                           orders[last - 1] > orders[last - 2];
    const bool in_reach = std::abs(miss) - tolerance <= reach_of(samples, orders);
    return takes_off || in_reach || leaves_whole_order(orders) ? Trend::approaching : missed;
  }
  if (miss > 0) return change > tolerance ? Trend::erratic : Trend::high;
  return -before <= tolerance && -miss <= 0.75 * band && -change > tolerance / 10 ? Trend::leaving
                                                                                  : Trend::low;
}

Trend against_claim(std::span<const Sample> samples, const std::vector<double>& orders,
                    const OrderClaim& claim) {
  const std::size_t last = orders.size() - 1;
  const double p = *claim.order;
  if (claim.at_least && orders[last] > p + claim.tolerance) {
    const bool backed = last == 0 || orders[last - 1] >= p - asymptotic_band(p, claim.tolerance);
    return backed ? Trend::agrees : Trend::unconfirmed;
  }
  if (std::abs(orders[last] - p) <= claim.tolerance) {
    const Trend trend = confirm(samples, orders, p, claim.tolerance);
    const bool from_above = claim.at_least && last > 0 && orders[last - 1] > p;
    return trend == Trend::unconfirmed && from_above ? Trend::agrees : trend;
  }
  if (last > 0 && agrees_against_dt(samples[last], samples[last + 1], p, claim.tolerance) &&
      agrees_against_dt(samples[last - 1], samples[last], p, asymptotic_band(p, claim.tolerance))) {
    return Trend::agrees_in_dt;
  }
  return explain_miss(samples, orders, p, claim.tolerance);
}

// With nothing claimed, the order must have settled.
Trend on_its_own(const std::vector<double>& orders, double tolerance) {
  const std::size_t last = orders.size() - 1;
  if (last == 0) return Trend::agrees;
  const double allowed = std::max(tolerance, 0.075 * orders[last]);
  const double change = std::abs(orders[last] - orders[last - 1]);
  const bool slowing = last >= 2 && change < std::abs(orders[last - 1] - orders[last - 2]) / 2;
  const bool rising = orders[last] > orders[last - 1];
  return change <= (slowing || rising ? 3 * allowed : allowed) ? Trend::agrees : Trend::erratic;
}

}  // namespace

double asymptotic_band(double p, double tolerance) { return std::max(3 * tolerance, 0.3 * p); }

Verdict verdict_of(Trend trend) {
  if (trend <= Trend::agrees_in_fit) return Verdict::pass;
  return trend <= Trend::erratic ? Verdict::inconclusive : Verdict::fail;
}

Trend find_trend(std::span<const Sample> samples, const OrderClaim& claim) {
  const std::vector<double> orders = pair_orders(samples);
  Trend trend =
      claim.order ? against_claim(samples, orders, claim) : on_its_own(orders, claim.tolerance);
  if (claim.rough && claim.order && verdict_of(trend) != Verdict::pass &&
      scatters_about(samples, orders, *claim.order, claim.tolerance)) {
    return Trend::agrees_in_fit;
  }
  if (orders.back() < threshold::growing_order) return Trend::growing;
  if (orders.back() < threshold::least_order) return Trend::plateau;
  if (trend == Trend::agrees && !claim.order && orders.size() > 1 &&
      orders.back() < 0.6 * orders[orders.size() - 2]) {
    trend = Trend::erratic;
  }
  return trend;
}

}  // namespace fdverify
