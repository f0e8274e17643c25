#pragma once

#include "fdverify/result.hpp"

namespace fdverify {

/// Adds the check "baseline" to a result, and fails it with the cause `regression` if an error grew
/// or the order fell since `before`.
void compare_with_baseline(CaseResult& result, const CaseResult& before);

/// The failed result that stands for a case of the baseline that is no longer there.
CaseResult vanished_case(const CaseResult& before);

}  // namespace fdverify
