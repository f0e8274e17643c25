#pragma once

#include <vector>

#include "model/conclusion.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// The checks on sound runs that are no order of convergence: stable, exact, max_error, bounds,
/// conservation, total_variation, shock_position and away_from_front, as far as they are expected.
std::vector<AssessedCheck> check_properties(const Case& spec, const Sequence& ladder);

}  // namespace fdverify
