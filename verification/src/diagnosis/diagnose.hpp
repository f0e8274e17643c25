#pragma once

#include <string>
#include <vector>

#include "diagnosis/defect.hpp"

namespace fdverify {

struct Diagnosis {
  /// The judge's, unless the solution itself shows a fault, or shows that the ladder cannot tell.
  Verdict verdict = Verdict::fail;
  std::vector<Cause> causes{};  ///< likeliest first
  std::string remark{};         ///< set if the evidence singles out no cause
};

/// Why an order did not pass.
Diagnosis diagnose(const Evidence& evidence);

/// Whether the errors include that of a spacing which stays the same on every level.
bool holds_a_spacing(const Case& study, const Sequence& sequence);

}  // namespace fdverify
