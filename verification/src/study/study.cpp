#include "study/study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "diagnosis/breakdown.hpp"
#include "diagnosis/jumps.hpp"
#include "model/plan.hpp"
#include "model/study_plan.hpp"
#include "order/fit.hpp"
#include "stability/gate.hpp"
#include "study/conclusion.hpp"
#include "study/convergence.hpp"
#include "study/properties.hpp"
#include "study/separate_orders.hpp"
#include "study/warnings.hpp"

namespace fdverify {
namespace {

OrderClaim main_claim(const Case& study, const Sequence& sequence) {
  OrderClaim claim = claim_for(study, sequence, study.plan->expect.order);
  claim.at_least = study.plan->expect.at_least;
  return claim;
}

// Where the case leaves the end of the ladder open, the next level if there is room for one.
std::optional<Resolution> room_to_refine(const Case& study, const Runner& runner,
                                         const Resolution& last) {
  // Without max_n: about a second of a compiled solver, and a grid that fits in any memory.
  constexpr double most_updates = 5e8;
  constexpr double most_nodes = 3e5;
  constexpr double least_ratio = 1.25;
  const Ladder& ladder = study.plan->ladder;
  if (!ladder.open_ended && ladder.max_n == 0) return std::nullopt;
  const std::size_t n = ladder.max_n > 0 ? std::min(2 * last.n, ladder.max_n) : 2 * last.n;
  if (static_cast<double>(n) < least_ratio * static_cast<double>(last.n)) return std::nullopt;
  const Resolution next = resolution_on(ladder, study.problem, n);
  const bool cheap = runner.updates_done() + update_count(study.problem, next) <= most_updates &&
                     node_count(study.problem, next) <= most_nodes && n <= 1 << 14;
  return runner.within_limits(next) && (ladder.max_n > 0 || cheap) ? std::optional(next)
                                                                   : std::nullopt;
}

// A failure is clear once it has survived one more level, on a grid that resolves the solution.
Runs climb(const Case& study, Runner& runner) {
  constexpr double unresolved = 0.25;
  const Expectation& expect = study.plan->expect;
  Runs runs = runner.levels(study.plan->ladder.levels);
  for (std::size_t failures = 0; expect.order && all_sound(runs);) {
    const auto next = room_to_refine(study, runner, runs.back()->resolution);
    if (!next) break;
    const Sequence sequence = by_errors(study, runs, ladder_refines(study));
    const Judgement judgement =
        judge_errors(study, sequence, main_claim(study, sequence)).judgement;
    if (judgement.verdict == Verdict::fail) {
      const Sample finest = samples_of(study, sequence, expect.unknowns, "l1").back();
      if (++failures >= (finest.error > unresolved * finest.size ? 4 : 2)) break;
    } else if (!judgement.finer_would_help) {
      break;
    }
    runs.push_back(runner.levels({*next}).front());
  }
  return runs;
}

std::vector<Level> table_of(const Case& study, const Runs& runs, const Runs& errors) {
  std::vector<Level> levels;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Resolution& resolution = runs[i]->resolution;
    const bool given_dt =
        study.problem.time && (study.solver->takes_dt() || !study.plan->ladder.chosen_dt);
    levels.push_back({.n = resolution.n,
                      .h = resolution.h,
                      .dt = given_dt ? resolution.dt : not_measured,
                      .steps = given_dt ? resolution.steps : 0,
                      .seconds = runs[i]->seconds});
    if (i < errors.size()) {
      levels.back().errors = combined(errors[i]->errors, study.plan->expect.unknowns);
    } else if (!errors.empty()) {
      levels.back().used = false;
      levels.back().note = "reference";
    }
  }
  return levels;
}

void report_breakdown(const Case& study, const Runs& runs, const Breakdown& broken,
                      CaseResult& result) {
  result.levels = table_of(study, runs, study.exact.empty() ? Runs{} : runs);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    Level& level = result.levels[i];
    level.used = broken.notes[i].empty();
    level.note = broken.notes[i];
    if (i == 0 || !level.used || !result.levels[i - 1].used) continue;
    const auto sample = [&](const Level& at) {
      return Sample{result.refined == "dt" ? at.dt : at.h, in_norm(at.errors, result.norm)};
    };
    level.order = pair_order(sample(result.levels[i - 1]), sample(level));
  }
  result.checks.push_back(broken.check);
  result.causes = broken.causes;
}

// Returns the unknown that fared worst.
std::size_t check_order(const Case& study, Runner& runner, const Sequence& sequence,
                        CaseResult& result) {
  const Expectation& expect = study.plan->expect;
  const OrderClaim claim = main_claim(study, sequence);
  // A case that expects a cause and no order is asked only to converge.
  const bool judged =
      expect.order || (!expect.cause.empty() && !expect.space_order && !expect.time_order);
  const OrderFinding found =
      judged ? examine(study, runner, sequence, claim) : judge_errors(study, sequence, claim);
  record(found.judgement, result);
  if (!judged) {
    result.checks.clear();
    result.causes.clear();
    for (std::size_t i = 0; i < sequence.errors.size(); ++i) {
      result.levels[i].used = true;
      result.levels[i].note.clear();
    }
  }
  if (!found.remark.empty()) result.warnings.push_back(found.remark);
  return found.unknown;
}

// A smeared front is allowed a part of its width, but not an offset that stays as the width
// shrinks.
void explain_front(const Case& study, const Runs& runs, CaseResult& result) {
  for (Check& check : result.checks) {
    const bool failed = check.verdict == Verdict::fail;
    if (check.name != "shock_position" &&
        !(failed && (check.name == "conservation" || check.name == "away_from_front")))
      continue;
    const auto cause = wrong_front_speed(study, runs, study.plan->expect.unknowns[0],
                                         failed ? Benefit::none : Benefit::of_doubt);
    if (!cause) continue;
    if (!failed)
      check = {check.name, Verdict::fail,
               "the front is out of place by the same distance on the finest levels"};
    result.causes.insert(result.causes.begin(), *cause);
  }
}

void run_ladder(const Case& study, const RunOptions& options, Outcome& outcome) {
  const Expectation& expect = study.plan->expect;
  CaseResult& result = outcome.result;
  Runner runner(study, options);
  const Runs runs = climb(study, runner);
  if (const auto broken = find_breakdown(study, runner, runs, ladder_refines(study))) {
    report_breakdown(study, runs, *broken, result);
    outcome.shown = {.run = runs[broken->level], .unknown = expect.unknowns[0], .history = true};
    return;
  }

  const Sequence sequence = by_errors(study, runs, ladder_refines(study));
  result.levels = table_of(study, runs, sequence.errors);
  const std::size_t unknown = check_order(study, runner, sequence, result);
  check_separate_orders(study, runner, runs, result);
  if (expect.stable)
    result.checks.push_back({"stable", Verdict::pass, "the solution stays bounded on every level"});
  for (Check& check : check_properties(study, sequence)) result.checks.push_back(std::move(check));
  explain_front(study, runs, result);
  for (std::string& warning : warnings_on(study, runs))
    result.warnings.push_back(std::move(warning));
  const bool doubted =
      std::any_of(result.checks.begin(), result.checks.end(),
                  [](const Check& check) { return check.verdict != Verdict::pass; });
  outcome.shown = {runs.back(), sequence.errors, unknown, doubted,
                   expect.shock_position.has_value()};
}

}  // namespace

double estimated_updates(const Case& study) {
  if (!study.plan->expect.needs_levels()) return 1;
  double updates = 0;
  for (const Resolution& level : study.plan->ladder.levels)
    updates += update_count(study.problem, level);
  return updates;
}

Outcome run_study(const Case& study, const RunOptions& options) {
  const auto& [ladder, expect] = *study.plan;
  Outcome outcome;
  CaseResult& result = outcome.result;
  result.norm = expect.norm;
  result.refined = ladder.in_time ? "dt" : "h";
  result.expected_order = expect.order;
  if (expect.needs_levels()) {
    run_ladder(study, options, outcome);
  } else {
    check_limits(study.problem, {{.n = ladder.levels.back().n}}, options.limits);
  }
  if (expect.stability_limit) {
    result.checks.push_back(
        check_stability_limit(study, *expect.stability_limit, ladder.levels.back()));
  }
  conclude(expect, result);
  return outcome;
}

}  // namespace fdverify
