#pragma once

#include <optional>
#include <string>

#include "fdverify/result.hpp"
#include "model/expectation.hpp"

namespace fdverify {

/// Finds the limit by bisection on real runs at this resolution's n, and compares.
Check check_stability_limit(const Case& spec, const StabilityExpectation& expected,
                            const Resolution& resolution);

/// If the step breaks the scheme's bound, a sentence with the number, the limit and the largest
/// safe dt. Nothing if it does not, or if the solver makes no claim.
std::optional<std::string> broken_bound(const Case& spec, const Resolution& resolution);

}  // namespace fdverify
