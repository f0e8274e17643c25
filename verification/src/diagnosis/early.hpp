#pragma once

#include <optional>

#include "diagnosis/evidence.hpp"

namespace fdverify {

/// `pre-asymptotic`, if orders that look like a failure are the fault of the ladder: the solution
/// is not resolved, a term of higher order is still in the way, or the steps are too few.
std::optional<Cause> too_early_to_tell(const Evidence& evidence);

/// The most by which dt's rounding to whole steps has shortened the last three levels' spacing.
double step_jitter(const Evidence& evidence);

}  // namespace fdverify
