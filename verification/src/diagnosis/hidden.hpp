#pragma once

#include <optional>
#include <string>

#include "diagnosis/evidence.hpp"

namespace fdverify {

/// A fault that the table of errors does not show yet.
struct HiddenFault {
  Verdict verdict = Verdict::fail;  ///< inconclusive if it is suspected and cannot be confirmed
  std::string message{};
  std::optional<Cause> cause{};  ///< if finding the fault has shown it
  Sequence sequence{};           ///< in which it shows, which may be a level longer
};

/// Looks into errors that meet the claim, or nearly, for a part of lower order that will take over,
/// for an instability that is starting, a front that is out of place, and a step too few or many.
/// Only a suspicion leads to an extra run, one level finer, which must bear it out.
std::optional<HiddenFault> find_hidden_fault(const Evidence& evidence);

}  // namespace fdverify
