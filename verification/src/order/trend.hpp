#pragma once

#include <cstdint>
#include <span>

#include "order/judge.hpp"

namespace fdverify {

/// What the orders of successive pairs of levels say about a claim.
enum class Trend : std::uint8_t {
  agrees,
  agrees_in_dt,   ///< once the rounding of the number of steps is allowed for
  agrees_in_fit,  ///< pairs scatter about the claim, as they do at a jump, and the fit meets it
  unconfirmed,    ///< the finest pair agrees, but could be passing through
  leaving,        ///< the orders are near the claim, but moving away from it
  approaching,    ///< they could still reach it
  erratic,
  low,
  high,
  plateau,
  growing,
};

Verdict verdict_of(Trend trend);

/// The samples have positive, finite errors and make at least one pair.
Trend find_trend(std::span<const Sample> samples, const OrderClaim& claim);

/// How far a pair's order may lie from p for its levels to count as asymptotic.
double asymptotic_band(double p, double tolerance);

}  // namespace fdverify
