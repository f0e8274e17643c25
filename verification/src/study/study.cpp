#include "study/study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/text.hpp"
#include "model/plan.hpp"
#include "model/study_plan.hpp"
#include "order/fit.hpp"
#include "stability/gate.hpp"
#include "study/climb.hpp"
#include "study/properties.hpp"
#include "study/quantities.hpp"
#include "study/separate_orders.hpp"
#include "study/warnings.hpp"

namespace fdverify {
namespace {

std::vector<Level> table_of(const Case& spec, const Runs& runs, const Runs& errors) {
  std::vector<Level> levels;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Resolution& resolution = runs[i]->resolution;
    const bool given_dt =
        spec.problem.time && (spec.solver->takes_dt() || !spec.plan->ladder.chosen_dt);
    const bool has_grid = spec.problem.dimension() > 0;
    levels.push_back({.n = has_grid ? resolution.n : 0,
                      .h = has_grid ? spacing_of(runs, i) : not_measured,
                      .dt = given_dt ? resolution.dt : not_measured,
                      .steps = given_dt ? resolution.steps : 0,
                      .seconds = runs[i]->seconds});
    if (i < errors.size()) {
      levels.back().errors = combined(errors[i]->errors, spec.plan->expect.unknowns);
    } else if (!errors.empty()) {
      levels.back().used = false;
      levels.back().note = "reference";
    }
  }
  return levels;
}

void report_breakdown(const Case& spec, const Runs& runs, const Breakdown& broken,
                      CaseResult& result) {
  result.levels = table_of(spec, runs, spec.exact.empty() ? Runs{} : runs);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    Level& level = result.levels[i];
    level.used = broken.levels.notes[i].empty();
    level.note = broken.levels.notes[i];
    if (i == 0 || !level.used || !result.levels[i - 1].used) continue;
    const auto sample = [&](const Level& at) {
      return Sample{result.refined == "dt" ? at.dt : at.h, in_norm(at.errors, result.norm)};
    };
    level.order = pair_order(sample(result.levels[i - 1]), sample(level));
  }
}

// The table's errors are those of the unknowns together, and so are the orders beside them.
void record_ladder(const Case& spec, const ClimbedLadder& found, CaseResult& result) {
  const Sequence& sequence = found.sequence;
  result.levels = table_of(spec, sequence.runs, sequence.errors);
  record_orders(found.orders.deciding(), result);
  for (std::size_t i = 0; i < sequence.errors.size(); ++i) {
    const JudgedLevel& level = found.orders.together.levels[i];
    result.levels[i].order = level.order;
    result.levels[i].used = level.used || !found.judged;
    result.levels[i].note = found.judged ? level.note : "";
  }
  for (const auto& [k, claim, judgement, relative_error] : found.orders.each) {
    UnknownResult& own = result.unknowns.emplace_back(UnknownResult{
        spec.problem.unknowns[k], found.judged ? judgement.verdict : Verdict::inconclusive,
        judgement.order, claim.order});
    for (std::size_t i = 0; i < sequence.errors.size(); ++i) {
      own.errors.push_back(sequence.errors[i]->errors[k]);
      own.orders.push_back(judgement.levels[i].order);
    }
  }
}

std::string added_levels_text(const Case& spec, const Runs& runs, std::size_t added) {
  std::vector<std::string> names;
  for (const auto& run : std::span(runs).last(added)) names.push_back(name_of(spec, *run));
  return fmt::format(
      "the case's own levels were inconclusive, so {} added: {}; refine.extend = false turns that "
      "off",
      added == 1 ? "one more level was" : "more levels were", join(names));
}

// The result may hold the field's levels already. Without a field it takes the order of
// the quantity that decides.
std::vector<AssessedCheck> check_quantities(const Case& spec, Runner& runner, const Runs& runs,
                                            CaseResult& result) {
  QuantityStudy found = study_quantities(spec, runner, runs);
  const std::vector<Level> levels = table_of(spec, found.runs, {});
  for (std::size_t i = result.levels.size(); i < levels.size(); ++i) {
    Level& level = result.levels.emplace_back(levels[i]);
    level.used = found.runs[i]->finished();
  }
  const Ladder& ladder = spec.plan->ladder;
  if (found.runs.size() > runs.size() && !ladder.open_ended && ladder.max_n == 0)
    result.warnings.push_back(added_levels_text(spec, found.runs, found.runs.size() - runs.size()));
  if (!spec.plan->has_field) {
    found.deciding.levels.clear();
    record_orders(found.deciding, result);
    result.expected_order = found.expected_order;
  }
  result.quantities = std::move(found.results);
  return std::move(found.checks);
}

std::vector<AssessedCheck> check_ladder(const Case& spec, const RunOptions& options,
                                        Outcome& outcome) {
  const Expectation& expect = spec.plan->expect;
  CaseResult& result = outcome.result;
  Runner runner(spec, options);
  if (!spec.plan->has_field) {
    const Runs runs = runner.levels(spec.plan->ladder.levels);
    result.warnings = warnings_on(spec, runs);
    return check_quantities(spec, runner, runs, result);
  }
  const ClimbedLadder found = climb(spec, runner);
  const Sequence& sequence = found.sequence;
  const Runs& runs = sequence.runs;
  if (const auto& broken = found.breakdown; broken && broken->is_fatal()) {
    report_breakdown(spec, runs, *broken, result);
    outcome.shown = {
        .run = runs[broken->levels.clearest], .unknown = expect.unknowns[0], .history = true};
    return {broken->check};
  }

  record_ladder(spec, found, result);
  std::vector<AssessedCheck> checks;
  if (found.judged) checks.push_back({CheckKind::order, found.orders.deciding()});
  std::ranges::move(check_separate_orders(spec, runner, runs), std::back_inserter(checks));
  std::ranges::move(check_properties(spec, sequence), std::back_inserter(checks));
  // A remark on a coarse level is no check, and must not pass a case that has none.
  if (found.breakdown && !checks.empty()) checks.push_back(found.breakdown->check);
  result.warnings = warnings_on(spec, runs);
  if (found.added > 0) result.warnings.push_back(added_levels_text(spec, runs, found.added));
  if (!spec.plan->quantities.empty())
    std::ranges::move(check_quantities(spec, runner, runs, result), std::back_inserter(checks));
  const bool doubted = std::ranges::any_of(
      checks, [](const auto& check) { return check.assessment.verdict != Verdict::pass; });
  outcome.shown = {runs.back(), sequence.errors, found.orders.worst().unknown, doubted,
                   expect.shock_position.has_value()};
  return checks;
}

}  // namespace

double estimated_updates(const Case& spec) {
  if (!spec.plan->needs_levels()) return 1;
  double updates = 0;
  for (const Resolution& level : spec.plan->ladder.levels)
    updates += update_count(spec.problem, level);
  return updates;
}

Outcome run_study(const Case& spec, const RunOptions& options) {
  const Ladder& ladder = spec.plan->ladder;
  const Expectation& expect = spec.plan->expect;
  Outcome outcome;
  CaseResult& result = outcome.result;
  result.norm = expect.norm;
  result.refined = ladder.in_time ? "dt" : "h";
  result.expected_order = expect.order;
  std::vector<AssessedCheck> checks;
  if (spec.plan->needs_levels()) {
    checks = check_ladder(spec, options, outcome);
  } else {
    check_limits(spec, {{.n = ladder.levels.back().n}}, options.limits);
  }
  if (expect.stability_limit) {
    const Check limit = check_stability_limit(spec, *expect.stability_limit, ladder.levels.back());
    checks.push_back(simple_check(CheckKind::stability_limit, limit.verdict, limit.message));
  }
  conclude(checks, expect.cause, result);
  return outcome;
}

}  // namespace fdverify
