#pragma once

#include "model/conclusion.hpp"
#include "run/runner.hpp"
#include "run/sequence.hpp"

namespace fdverify {

/// The checks of expect.space_order and expect.time_order. Each is judged
/// by differences between runs that share the other spacing, whose error therefore cancels.
std::vector<AssessedCheck> check_separate_orders(const Case& spec, Runner& runner,
                                                 const Runs& ladder);

}  // namespace fdverify
