#include "study/separate_orders.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/breakdown.hpp"
#include "schemes/registry.hpp"
#include "study/convergence.hpp"
#include "study/study_plan.hpp"

namespace fdverify {
namespace {

constexpr std::size_t runs_per_order = 4;

// The finest grids, all with the finest dt, which is stable on each.
std::vector<Resolution> in_space_alone(const Case& study, const Runs& ladder) {
  const Resolution& finest = ladder.back()->resolution;
  std::vector<std::size_t> sizes;
  for (const auto& run : ladder) sizes.push_back(run->resolution.n);
  if (sizes.front() == sizes.back()) sizes = {finest.n};
  while (sizes.size() < runs_per_order && sizes.front() >= 8)
    sizes.insert(sizes.begin(), sizes.front() / 2);
  std::vector<Resolution> levels;
  for (const std::size_t n : std::span(sizes).last(std::min(sizes.size(), runs_per_order + 1))) {
    levels.push_back(resolution_with_steps(study.problem, n, finest.steps));
    levels.back().map = finest.map;
  }
  return levels;
}

std::vector<Resolution> in_time_alone(const Case& study, const Resolution& start,
                                      std::size_t count) {
  std::vector<Resolution> levels{start};
  while (levels.size() < count)
    levels.push_back(with_steps(study.problem, start, 2 * levels.back().steps));
  return levels;
}

Verdict table_verdict(const Case& study, const Runs& runs, bool& finer_would_help) {
  finer_would_help = false;
  if (!all_sound(runs)) return Verdict::fail;
  const Sequence sequence = by_differences(study, runs, Refined::time);
  const Judgement judgement =
      judge_errors(study, sequence, claim_for(study, sequence, study.plan->expect.time_order))
          .judgement;
  finer_would_help = judgement.finer_would_help;
  return judgement.verdict;
}

// From the middle of the ladder, where runs are cheap. If its steps are so short that the
// differences are round-off, from the coarsest level.
Runs time_runs(const Case& study, Runner& runner, const Runs& ladder) {
  constexpr std::size_t most_runs = 7;
  if (study.plan->ladder.in_time) return ladder;
  Runs runs;
  for (const std::size_t start : {(ladder.size() - 1) / 2, std::size_t{0}}) {
    bool finer_would_help = true;
    for (std::size_t count = runs_per_order; finer_would_help && count <= most_runs; ++count) {
      runs = runner.required(in_time_alone(study, ladder[start]->resolution, count));
      if (table_verdict(study, runs, finer_would_help) != Verdict::inconclusive) return runs;
    }
  }
  return runs;
}

void check_alone(const Case& study, Runner& runner, const Runs& runs, Refined refined, double order,
                 CaseResult& result) {
  const bool in_time = refined == Refined::time;
  const char* name = in_time ? "time_order" : "space_order";
  if (const auto broken = find_breakdown(study, runner, runs, refined)) {
    result.checks.push_back({name, Verdict::fail, broken->check.message});
    result.causes.insert(result.causes.end(), broken->causes.begin(), broken->causes.end());
    return;
  }
  const Sequence sequence = by_differences(study, runs, refined);
  const Judgement judgement =
      examine(study, runner, sequence, claim_for(study, sequence, order)).judgement;
  result.checks.push_back(
      {name, judgement.verdict,
       fmt::format("refining {} alone, {}", in_time ? "dt" : "h", judgement.message)});
  if (judgement.verdict != Verdict::pass) {
    result.causes.insert(result.causes.end(), judgement.causes.begin(), judgement.causes.end());
  }
}

double last_difference(const Case& study, const Runs& runs, Refined refined, std::size_t unknown) {
  const Sequence sequence = by_differences(study, runs, refined);
  const double ratio = sequence.spacing(0) / sequence.spacing(1);
  // What is left of an error of order 1/2, which no claim is below, after a step by this ratio.
  return in_norm(sequence.errors[0]->errors[unknown], study.plan->expect.norm) /
         (std::sqrt(ratio) - 1);
}

// Differences are blind to what the runs converge to. The exact solution is not: the finest run's
// error must be no more than its errors in space and in time add up to.
void check_limit(const Case& study, Runner& runner, const Runs& ladder, CaseResult& result) {
  const Expectation& expect = study.plan->expect;
  const Run& finest = *ladder.back();
  const std::vector<Resolution> grids = in_space_alone(study, ladder);
  if (grids.size() < 2) return;
  const Runs in_space = runner.required({grids.end() - 2, grids.end()});
  Runs in_time;
  if (study.problem.time && study.solver->takes_dt())
    in_time = runner.required(in_time_alone(study, finest.resolution, 2));
  if (!all_sound(in_space) || !all_sound(in_time)) return;
  for (const std::size_t k : expect.unknowns) {
    const double error = in_norm(finest.errors[k], expect.norm);
    const double explained =
        last_difference(study, in_space, Refined::space, k) +
        (in_time.empty() ? 0 : 2 * last_difference(study, in_time, Refined::time, k));
    const double noise = finest.round_off[k].bound * std::max(1.0, volume_of(study.problem));
    if (error <= explained + noise + expect.floor) continue;
    result.checks.push_back(
        {"consistency", Verdict::fail, "the runs converge, but not to the exact solution"});
    result.causes.push_back(
        {"inconsistent",
         fmt::format("The error at {} is {:.3g}, yet further refinement would change "
                     "the solution by at most {:.3g}. Look for a wrong coefficient, "
                     "term or datum.",
                     name_of(study, finest), error, explained)});
    return;
  }
}

}  // namespace

void check_separate_orders(const Case& study, Runner& runner, const Runs& ladder,
                           CaseResult& result) {
  const Expectation& expect = study.plan->expect;
  if (expect.space_order) {
    check_alone(study, runner, runner.required(in_space_alone(study, ladder)), Refined::space,
                *expect.space_order, result);
  }
  if (expect.time_order) {
    check_alone(study, runner, time_runs(study, runner, ladder), Refined::time, *expect.time_order,
                result);
  }
  if ((expect.space_order || expect.time_order) && !expect.order && !study.exact.empty()) {
    check_limit(study, runner, ladder, result);
  }
}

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

}  // namespace fdverify
