#pragma once

#include "codegen/listing.hpp"

namespace fdverify {

/// The formula, with its limit on each plane where it is 0/0 or the like, as sin(x)/x is at 0. The
/// planes tried are those at the ends and the middle of each range, and at 0.
Expr with_limits(const Expr& e, const Problem& problem);

/// A warning for each function that lacks a finite value at a point that a grid is likely to hold.
std::vector<std::string> undefined_values(const std::vector<Definition>& definitions,
                                          const Problem& problem);

}  // namespace fdverify
