#pragma once

#include "fdverify/result.hpp"
#include "model/expectation.hpp"

namespace fdverify {

/// Sets the verdict and its message from the checks and causes. With no check there is no pass.
void conclude(const Expectation& expect, CaseResult& result);

}  // namespace fdverify
