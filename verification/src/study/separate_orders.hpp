#pragma once

#include "run/runner.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// Adds the checks of expect.space_order and expect.time_order, and their causes. Each is judged
/// by differences between runs that share the other spacing, whose error therefore cancels.
void check_separate_orders(const Case& study, Runner& runner, const Runs& ladder,
                           CaseResult& result);

}  // namespace fdverify
