#pragma once

#include <vector>

#include "model/conclusion.hpp"
#include "order/judge.hpp"
#include "run/runner.hpp"

namespace fdverify {

struct QuantityStudy {
  Runs runs{};  ///< those given, and any finer ones that a doubt called for
  std::vector<AssessedCheck> checks{};
  std::vector<QuantityResult> results{};
  Judgement deciding{};                    ///< of the first quantity with the worst verdict
  std::optional<double> expected_order{};  ///< likewise
};

/// Judges each of [quantities] on the ladder's runs, or finds that one of those died.
QuantityStudy study_quantities(const Case& spec, Runner& runner, const Runs& runs);

}  // namespace fdverify
