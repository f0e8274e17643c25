#include "study/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/study_plan.hpp"
#include "order/quantity.hpp"
#include "study/climb.hpp"

namespace fdverify {
namespace {

std::vector<JudgedQuantity> judge_quantities(const Case& spec, const Runs& runs) {
  const Refined refined = ladder_refines(spec);
  const bool in_time = refined == Refined::time;
  const bool follows_rule = refined == Refined::both && spec.solver->takes_dt();
  std::optional<CauseKind> blamed;
  if (refined != Refined::both) blamed = in_time ? CauseKind::time : CauseKind::space;
  std::vector<JudgedQuantity> all;
  for (const QuantityExpectation& expected : spec.plan->quantities) {
    std::vector<QuantityLevel> levels;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const Resolution& level = runs[i]->resolution;
      const auto& [value, rounding] = runs[i]->summary.quantities.at(expected.name);
      levels.push_back({in_time ? level.dt : spacing_of(runs, i), in_time ? 0 : level.n, value,
                        rounding, follows_rule ? shortening(spec.plan->ladder, level) : 1});
    }
    all.push_back(judge_quantity(levels, expected, blamed));
  }
  return all;
}

std::optional<AssessedCheck> check_runs_ended(const Case& spec, const Runs& runs) {
  RunEvidence evidence;
  for (const auto& run : runs) {
    evidence.runs.push_back({.level = name_of(spec, *run),
                             .status = run->summary.status,
                             .message = run->summary.message});
  }
  Assessment found = combine(run_rules(), evidence);
  if (found.causes.empty()) return std::nullopt;
  return AssessedCheck{CheckKind::run, std::move(found)};
}

}  // namespace

QuantityStudy study_quantities(const Case& spec, Runner& runner, const Runs& runs) {
  if (auto dead = check_runs_ended(spec, runs)) return {runs, {std::move(*dead)}};
  QuantityStudy study{refine_while(spec, runner, runs, [&](const Runs& so_far) {
    const std::vector<JudgedQuantity> judged = judge_quantities(spec, so_far);
    return std::ranges::any_of(judged, [](const auto& q) { return q.judgement.finer_would_help; });
  })};
  for (auto& [judgement, result] : judge_quantities(spec, study.runs)) {
    if (study.checks.empty() || judgement.verdict < study.deciding.verdict) {
      study.deciding = judgement;
      study.expected_order = result.expected_order;
    }
    judgement.message = fmt::format("for {}, {}", result.name, judgement.message);
    study.checks.push_back({CheckKind::quantity, judgement});
    study.results.push_back(std::move(result));
  }
  return study;
}

}  // namespace fdverify
