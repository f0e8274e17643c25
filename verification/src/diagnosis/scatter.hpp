#pragma once

#include "run/sequence.hpp"

namespace fdverify {

/// Whether the errors at a captured shock have the highest order that their norm allows there (1 in
/// L1, 1/2 in L2), once it is granted that they depend on where in its cell the shock lies. That
/// can change one level's error several times over, so pairs of levels show any order at all.
bool agrees_within_a_cell(const Case& study, const Sequence& sequence,
                          std::span<const std::size_t> unknowns, const OrderClaim& claim);

}  // namespace fdverify
