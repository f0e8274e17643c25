#pragma once

#include "case/load.hpp"

namespace fdverify {

/// The shell command that runs this case alone.
std::string reproduce_command(const CaseSource& source, const std::vector<std::string>& settings,
                              const std::string& launcher);

}  // namespace fdverify
