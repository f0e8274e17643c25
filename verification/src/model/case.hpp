#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/solver.hpp"
#include "model/handed.hpp"
#include "model/meaning.hpp"

namespace fdverify {

struct ChosenScheme;
struct StudyPlan;

/// A case file, or one variant of it, read and checked.
struct Case {
  std::string name{};
  std::string title{};
  std::string group{};  ///< the file's stem, if the file has variants
  std::vector<std::string> tags{};
  std::filesystem::path file{};  ///< empty for a bundled case

  Problem problem{};
  std::vector<Expr> exact{};  ///< empty for self-convergence
  /// The weight in integrals and averages, in x, y and z: x for an axisymmetric problem.
  std::optional<Expr> measure{};
  Meaning meaning{};
  std::string method{};  ///< in words, for reports
  std::shared_ptr<const Solver> solver{};
  Handed handed{};  ///< to a command; any other solver says whether it `reads_problem`
  /// What a built-in or typed scheme claims, for predictions; null for any other solver.
  std::shared_ptr<const ChosenScheme> scheme{};
  /// [refine] and [expect].
  std::shared_ptr<const StudyPlan> plan{};
};

}  // namespace fdverify
