#pragma once

#include <functional>
#include <string>

#include "study/assess.hpp"

namespace fdverify {

/// A ladder that has been run as far as it goes, and assessed.
struct ClimbedLadder {
  Sequence sequence{};  ///< without errors if the runs broke down
  std::optional<Breakdown> breakdown{};
  JudgedErrors orders{};
  bool judged = false;    ///< whether the case expects anything of the orders
  std::size_t added = 0;  ///< levels beyond the case's own, for want of a clear verdict
};

/// Runs the case's levels, and finer ones while the ladder is open or the verdict inconclusive.
ClimbedLadder climb(const Case& spec, Runner& runner);

/// Adds levels to sound runs for as long as there is doubt and the ladder is open, or else one.
Runs refine_while(const Case& spec, Runner& runner, Runs runs,
                  const std::function<bool(const Runs&)>& in_doubt);

}  // namespace fdverify
