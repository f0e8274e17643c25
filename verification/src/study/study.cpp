#include "study/study.hpp"

#include <algorithm>

#include "model/plan.hpp"
#include "model/study_plan.hpp"
#include "order/fit.hpp"
#include "stability/gate.hpp"
#include "study/assess.hpp"
#include "study/properties.hpp"
#include "study/separate_orders.hpp"
#include "study/warnings.hpp"

namespace fdverify {
namespace {

OrderClaim main_claim(const Case& spec, const Sequence& sequence) {
  OrderClaim claim = claim_for(spec, sequence, spec.plan->expect.order);
  claim.at_least = spec.plan->expect.at_least;
  return claim;
}

// Where the case leaves the end of the ladder open, the next level if there is room for one.
std::optional<Resolution> room_to_refine(const Case& spec, const Runner& runner,
                                         const Resolution& last) {
  // Without max_n: about a second of a compiled solver, and a grid that fits in any memory.
  constexpr double most_updates = 5e8;
  constexpr double most_nodes = 3e5;
  constexpr double least_ratio = 1.25;
  const Ladder& ladder = spec.plan->ladder;
  if (!ladder.open_ended && ladder.max_n == 0) return std::nullopt;
  const std::size_t n = ladder.max_n > 0 ? std::min(2 * last.n, ladder.max_n) : 2 * last.n;
  if (static_cast<double>(n) < least_ratio * static_cast<double>(last.n)) return std::nullopt;
  const Resolution next = resolution_on(ladder, spec.problem, n);
  const bool cheap = runner.updates_done() + update_count(spec.problem, next) <= most_updates &&
                     node_count(spec.problem, next) <= most_nodes && n <= 1 << 14;
  return runner.within_limits(next) && (ladder.max_n > 0 || cheap) ? std::optional(next)
                                                                   : std::nullopt;
}

// A failure is clear once it has survived one more level, on a grid that resolves the solution.
Runs climb(const Case& spec, Runner& runner) {
  constexpr double unresolved = 0.25;
  const Expectation& expect = spec.plan->expect;
  Runs runs = runner.levels(spec.plan->ladder.levels);
  for (std::size_t failures = 0; expect.order && all_sound(runs);) {
    const auto next = room_to_refine(spec, runner, runs.back()->resolution);
    if (!next) break;
    const Sequence sequence = by_errors(spec, runs, ladder_refines(spec));
    const Judgement judgement = judge_errors(spec, sequence, main_claim(spec, sequence)).judgement;
    if (judgement.verdict == Verdict::fail) {
      const Sample finest = samples_of(spec, sequence, expect.unknowns, "l1").back();
      if (++failures >= (finest.error > unresolved * finest.size ? 4 : 2)) break;
    } else if (!judgement.finer_would_help) {
      break;
    }
    runs.push_back(runner.levels({*next}).front());
  }
  return runs;
}

std::vector<Level> table_of(const Case& spec, const Runs& runs, const Runs& errors) {
  std::vector<Level> levels;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Resolution& resolution = runs[i]->resolution;
    const bool given_dt =
        spec.problem.time && (spec.solver->takes_dt() || !spec.plan->ladder.chosen_dt);
    levels.push_back({.n = resolution.n,
                      .h = resolution.h,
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

std::vector<AssessedCheck> check_ladder(const Case& spec, const RunOptions& options,
                                        Outcome& outcome) {
  const Expectation& expect = spec.plan->expect;
  CaseResult& result = outcome.result;
  Runner runner(spec, options);
  const Runs runs = climb(spec, runner);
  if (const auto broken = find_breakdown(spec, runner, runs, ladder_refines(spec))) {
    report_breakdown(spec, runs, *broken, result);
    outcome.shown = {
        .run = runs[broken->levels.clearest], .unknown = expect.unknowns[0], .history = true};
    return {broken->check};
  }

  const Sequence sequence = by_errors(spec, runs, ladder_refines(spec));
  const OrderClaim claim = main_claim(spec, sequence);
  // A case that expects a cause and no order is asked only to converge.
  const bool judged = expect.order || (expect.cause && !expect.space_order && !expect.time_order);
  JudgedErrors found =
      judged ? assess_order(spec, runner, sequence, claim) : judge_errors(spec, sequence, claim);
  std::vector<AssessedCheck> checks;
  if (judged) {
    checks.push_back({CheckKind::order, found.judgement});
  } else {
    for (JudgedLevel& level : found.judgement.levels) level = {level.order};
  }
  result.levels = table_of(spec, runs, sequence.errors);
  record_orders(found.judgement, result);
  std::ranges::move(check_separate_orders(spec, runner, runs), std::back_inserter(checks));
  std::ranges::move(check_properties(spec, sequence), std::back_inserter(checks));
  result.warnings = warnings_on(spec, runs);
  const bool doubted = std::ranges::any_of(
      checks, [](const auto& check) { return check.assessment.verdict != Verdict::pass; });
  outcome.shown = {runs.back(), sequence.errors, found.unknown, doubted,
                   expect.shock_position.has_value()};
  return checks;
}

}  // namespace

double estimated_updates(const Case& spec) {
  if (!spec.plan->expect.needs_levels()) return 1;
  double updates = 0;
  for (const Resolution& level : spec.plan->ladder.levels)
    updates += update_count(spec.problem, level);
  return updates;
}

Outcome run_study(const Case& spec, const RunOptions& options) {
  const auto& [ladder, expect] = *spec.plan;
  Outcome outcome;
  CaseResult& result = outcome.result;
  result.norm = expect.norm;
  result.refined = ladder.in_time ? "dt" : "h";
  result.expected_order = expect.order;
  std::vector<AssessedCheck> checks;
  if (expect.needs_levels()) {
    checks = check_ladder(spec, options, outcome);
  } else {
    check_limits(spec.problem, {{.n = ladder.levels.back().n}}, options.limits);
  }
  if (expect.stability_limit) {
    const Check limit = check_stability_limit(spec, *expect.stability_limit, ladder.levels.back());
    checks.push_back(simple_check(CheckKind::stability_limit, limit.verdict, limit.message));
  }
  conclude(checks, expect.cause, result);
  return outcome;
}

}  // namespace fdverify
