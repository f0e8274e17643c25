#pragma once

#include "fdverify/result.hpp"
#include "model/case.hpp"
#include "run/runner.hpp"

namespace fdverify {

struct Outcome {
  CaseResult result{};
  RunsToShow shown{};
};

/// Node updates in the planned levels.
double estimated_updates(const Case& spec);

/// Runs the levels, judges them and diagnoses a failure. It fills the result from `verdict` down.
/// Throws InputError if the case is past a limit or the solver refuses it.
Outcome run_study(const Case& spec, const RunOptions& options = {});

}  // namespace fdverify
