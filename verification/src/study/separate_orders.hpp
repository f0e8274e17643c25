#pragma once

#include "study/runner.hpp"
#include "study/sequence.hpp"

namespace fdverify {

/// Adds the checks of expect.space_order and expect.time_order, and their causes. Each is judged
/// by differences between runs that share the other spacing, whose error therefore cancels.
void check_separate_orders(const Case& study, Runner& runner, const Runs& ladder,
                           CaseResult& result);

/// A warning for each order that the ladder's coupling of dt to h keeps out of sight.
std::vector<std::string> hidden_claims(const Case& study);

}  // namespace fdverify
