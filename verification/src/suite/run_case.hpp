#pragma once

#include "case/load.hpp"
#include "figure.hpp"
#include "study/study.hpp"

namespace fdverify {

/// A case that is ready to run, or the reason why it is not.
struct PreparedCase {
  CaseSource source{};
  std::optional<Case> spec{};
  std::optional<LocatedError> error{};
  double updates = 0;
};

/// Bad input is kept as the error. A given solver takes the place of [method].
PreparedCase prepare_case(const CaseSource& source, const CommandOptions& commands = {},
                          std::shared_ptr<const Solver> solver = nullptr);

/// The figures are drawn at once, so that a suite holds no runs.
struct CaseOutcome {
  CaseResult result{};
  std::vector<reports::Figure> figures{};  ///< of the solution, if they were asked for
};

/// Whatever goes wrong becomes the verdict `error`, so that one case cannot stop the others.
CaseOutcome run_case(const PreparedCase& prepared, const RunOptions& options = {},
                     bool figures = false);

}  // namespace fdverify
