#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/linear_scheme.hpp"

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

/// The same, read and checked.
struct Question {
  SchemeRequest request{};
  Values steps{};  ///< those of h, dt, courant and r that are given
  /// If given, the step matrix is examined on the problem's domain with so many intervals.
  std::optional<std::size_t> n{};
  bool measure = false;
  std::vector<std::string> notes{};
};

/// Throws InputError.
Question read_question(const AnalyzeArguments& arguments);

}  // namespace fdverify::analysis
