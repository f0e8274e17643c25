#pragma once

#include <optional>
#include <string>
#include <vector>

#include "run/runner.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// Why a set of runs is not worth judging.
struct Breakdown {
  Check check{};
  std::vector<Cause> causes{};
  std::size_t level = 0;             ///< the run that shows it best
  std::vector<std::string> notes{};  ///< for each run, what went wrong with it, if anything did
};

/// Looks for a crash, a time-out, a blow-up, values that are not finite, a wrong final time, and
/// levels that are all the same. These fail a case whatever it expects.
std::optional<Breakdown> find_breakdown(const Case& study, Runner& runner, const Runs& runs,
                                        Refined refined);

/// What to say of an instability that shows in this field of the run.
Cause unstable_cause(const Case& study, const Run& run, std::span<const double> field,
                     std::string opening);

}  // namespace fdverify
