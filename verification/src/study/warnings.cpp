#include "study/warnings.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fdverify/internal/schemes.hpp"
#include "model/study_plan.hpp"
#include "model/thresholds.hpp"
#include "stability/gate.hpp"

namespace fdverify {
namespace {

std::vector<std::string> hidden_claims(const Case& spec) {
  const Expectation& expect = spec.plan->expect;
  const double power = spec.plan->ladder.power;
  if (!expect.order || power <= 0 || !spec.solver->takes_dt()) return {};
  if (*expect.order != std::round(*expect.order)) return {};  // it is the solution that sets it
  const std::string rule = power == 1 ? "dt ∝ h" : fmt::format("dt ∝ h^{:.3g}", power);
  const double shown = *expect.order / power;
  const double margin = 1 + expect.tolerance.value_or(threshold::tolerance);
  std::vector<std::string> warnings;
  const bool claims_more =
      spec.scheme ? spec.scheme->scheme.time_order > margin * shown : power > margin;
  if (claims_more && !expect.time_order) {
    warnings.push_back(
        fmt::format("with {}, order {:g} shows no more than order {:.3g} in time; "
                    "expect.time_order checks a higher one",
                    rule, *expect.order, shown));
  }
  if (spec.scheme && spec.scheme->scheme.space_order > margin * *expect.order &&
      spec.scheme->scheme.time_order * power < margin * *expect.order && !expect.space_order) {
    warnings.push_back(
        fmt::format("with {}, the error in time hides the scheme's order {} in space; "
                    "expect.space_order checks it",
                    rule, spec.scheme->scheme.space_order));
  }
  return warnings;
}

}  // namespace

std::vector<std::string> warnings_on(const Case& spec, const Runs& runs) {
  const Ladder& ladder = spec.plan->ladder;
  std::vector<std::string> warnings = hidden_claims(spec);
  if (ladder.chosen_dt && spec.solver->takes_dt()) {
    warnings.push_back(
        fmt::format("refine.dt is not given, so dt = {}", to_string(simplify(*ladder.dt))));
  }
  if (auto bound = broken_bound(spec, runs[ladder.in_time ? 0 : runs.size() - 1]->resolution)) {
    warnings.push_back(std::move(*bound));
  }
  return warnings;
}

}  // namespace fdverify
