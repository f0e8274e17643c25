#include "study/warnings.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fdverify/internal/schemes.hpp"
#include "stability/gate.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

std::vector<std::string> hidden_claims(const Case& study) {
  const Expectation& expect = study.plan->expect;
  const double power = study.plan->ladder.power;
  if (!expect.order || power <= 0 || !study.solver->takes_dt()) return {};
  if (*expect.order != std::round(*expect.order)) return {};  // it is the solution that sets it
  const std::string rule = power == 1 ? "dt ∝ h" : fmt::format("dt ∝ h^{:.3g}", power);
  const double shown = *expect.order / power;
  const double margin = 1 + expect.tolerance;
  std::vector<std::string> warnings;
  const bool claims_more =
      study.scheme ? study.scheme->scheme.time_order > margin * shown : power > margin;
  if (claims_more && !expect.time_order) {
    warnings.push_back(
        fmt::format("with {}, order {:g} shows no more than order {:.3g} in time; "
                    "expect.time_order checks a higher one",
                    rule, *expect.order, shown));
  }
  if (study.scheme && study.scheme->scheme.space_order > margin * *expect.order &&
      study.scheme->scheme.time_order * power < margin * *expect.order && !expect.space_order) {
    warnings.push_back(
        fmt::format("with {}, the error in time hides the scheme's order {} in space; "
                    "expect.space_order checks it",
                    rule, study.scheme->scheme.space_order));
  }
  return warnings;
}

}  // namespace

std::vector<std::string> warnings_on(const Case& study, const Runs& runs) {
  const Ladder& ladder = study.plan->ladder;
  std::vector<std::string> warnings = hidden_claims(study);
  if (ladder.chosen_dt && study.solver->takes_dt()) {
    warnings.push_back(
        fmt::format("refine.dt is not given, so dt = {}", to_string(simplify(*ladder.dt))));
  }
  if (auto bound = broken_bound(study, runs[ladder.in_time ? 0 : runs.size() - 1]->resolution)) {
    warnings.push_back(std::move(*bound));
  }
  return warnings;
}

}  // namespace fdverify
