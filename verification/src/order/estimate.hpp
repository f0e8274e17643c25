#pragma once

#include <cstdint>
#include <span>

#include "order/judge.hpp"

// One model of the error, e(h) = (A*h^p + B*h^(p+s) + D*h^q)*noise with q < p < p + s, read through
// the orders of successive pairs of levels. The next term B makes them close in on p, by a steady
// factor from each level to the next. A lower term D makes them leave it, ever faster. Noise, from
// rounding or a rough mesh, makes them go up and down.
namespace fdverify {

/// What moves the orders.
enum class Course : std::uint8_t {
  next_term,   ///< they settle
  other_term,  ///< they gather pace, or only the finest meets the claim
  scatter,     ///< they go up and down, and the fit of all levels says more than a pair
};

/// Where the order ends up as h goes to 0.
struct OrderEstimate {
  double low = not_measured;
  double high = not_measured;
  Course course = Course::next_term;
  double noise = 0;  ///< how far scatter, or dt's rounding to whole steps, has moved both
  bool approaches =
      false;  ///< whether each of the last orders is nearer the claim than the one before
};

/// The samples have positive, finite errors and make at least one pair.
OrderEstimate estimate_order(std::span<const Sample> samples, const OrderClaim& claim);

/// `pass` if the claim allows every order in the interval, and `fail` if it allows none.
Verdict verdict_of(const OrderEstimate& estimate, const OrderClaim& claim);

/// The largest swing of the last few orders, up and down again or down and up.
double recent_swing(std::span<const Sample> samples);

/// How far a pair's order may lie from p for its levels to count as asymptotic.
double asymptotic_band(double p, double tolerance);

}  // namespace fdverify
