#pragma once

#include <optional>
#include <string>

#include "model/case.hpp"
#include "case/entry.hpp"
#include "fdverify/result.hpp"

namespace fdverify {

struct StabilityExpectation;

/// Reads the value of expect.stability_limit.
std::shared_ptr<const StabilityExpectation> read_stability_limit(const Entry& entry,
                                                                 const Case& study);

/// Finds the limit by bisection on real runs at this resolution's n, and compares.
Check check_stability_limit(const Case& study, const StabilityExpectation& expected,
                            const Resolution& resolution);

/// If the step breaks the scheme's bound, a sentence with the number, the limit and the largest
/// safe dt. Nothing if it does not, or if the solver makes no claim.
std::optional<std::string> broken_bound(const Case& study, const Resolution& resolution);

}  // namespace fdverify
