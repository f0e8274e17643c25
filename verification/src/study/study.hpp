#pragma once

#include <functional>
#include <vector>

#include "model/case.hpp"
#include "model/limits.hpp"
#include "fdverify/result.hpp"
#include "figure.hpp"

namespace fdverify {

struct StudyOptions {
  Limits limits{};
  bool figures = false;
  /// Told of node updates as they are done, from any thread. May be empty.
  std::function<void(double)> progress{};
};

struct Outcome {
  CaseResult result{};
  /// Those that need the solution itself. OrderFinding plots are drawn from the result.
  std::vector<reports::Figure> figures{};
};

/// Node updates in the planned levels.
double estimated_updates(const Case& study);

/// Runs the levels, judges them and diagnoses a failure. It fills the result from `verdict` down.
/// Throws InputError if the case is past a limit or the solver refuses it.
Outcome run_study(const Case& study, const StudyOptions& options = {});

}  // namespace fdverify
