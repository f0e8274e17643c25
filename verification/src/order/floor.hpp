#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "order/judge.hpp"

namespace fdverify {

/// The samples, with round-off filled in where it is not known and raised to the declared floor.
std::vector<Sample> with_round_off(std::span<const Sample> samples, double floor);

/// How many of the samples, from the coarsest, stand clear of round-off. The rest are those whose
/// departure from the trend it accounts for.
std::size_t levels_above_round_off(std::span<const Sample> samples, const OrderClaim& claim);

}  // namespace fdverify
