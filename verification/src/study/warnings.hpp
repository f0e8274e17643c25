#pragma once

#include <string>
#include <vector>

#include "run/run.hpp"

namespace fdverify {

/// What a user should know of a ladder whatever the verdict: an order that the coupling of dt to h
/// keeps out of sight, a dt that was chosen for them, and a dt that breaks the scheme's bound.
std::vector<std::string> warnings_on(const Case& spec, const Runs& runs);

}  // namespace fdverify
