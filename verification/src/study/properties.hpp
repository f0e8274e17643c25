#pragma once

#include <vector>

#include "run/sequence.hpp"

namespace fdverify {

/// The checks on sound runs that are no order of convergence: exact, max_error, bounds,
/// conservation, total_variation, shock_position and away_from_front, as far as they are expected.
std::vector<Check> check_properties(const Case& study, const Sequence& ladder);

/// How far from its place a captured front may lie: three cells, or a part of its own width.
double front_leeway(const Front& front, double cell);

/// The width of the cell that holds x.
double cell_at(std::span<const double> nodes, double x);

}  // namespace fdverify
