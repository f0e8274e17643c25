#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stability/scheme_analysis.hpp"

namespace fdverify::analysis {

/// The command line of `fdverify analyze`.
struct AnalyzeArguments {
  std::string scheme{};  ///< a name, SPACE+TIME, or a case file
  std::string equation{};
  std::string formula{};
  std::string space{};
  std::string time{};
  std::vector<std::string> settings{};
  std::vector<std::string> boundary{};  ///< for all sides, or "SIDE:CONDITION"
  std::optional<std::size_t> n{};
  bool measure = false;
};

/// Throws InputError.
AnalysisRequest read_request(const AnalyzeArguments& arguments);

}  // namespace fdverify::analysis
