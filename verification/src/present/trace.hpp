#pragma once

#include <string>

#include "fdverify/result.hpp"

namespace fdverify {

/// What --explain adds to a case: each rule that spoke, its finding, and the numbers it went by.
std::string trace_text(const CaseResult& result);

}  // namespace fdverify
