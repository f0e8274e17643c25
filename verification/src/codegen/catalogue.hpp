#pragma once

#include <string>
#include <vector>

namespace fdverify {

/// A problem for outside codes, which `source` and `init` take by name.
struct ManufacturedProblem {
  std::string name{};
  std::string summary{};
  std::string text{};  ///< a case file, whose command is for the user to fill in
};

std::vector<ManufacturedProblem> manufactured_problems();

}  // namespace fdverify
