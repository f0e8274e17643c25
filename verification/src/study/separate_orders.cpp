#include "study/separate_orders.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "diagnosis/breakdown.hpp"
#include "fdverify/internal/norms.hpp"
#include "study/convergence.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

constexpr std::size_t runs_per_order = 4;

// The finest grids, all with the finest dt, which is stable on each.
std::vector<Resolution> in_space_alone(const Case& study, const Runs& ladder,
                                       const Resolution& finest) {
  std::vector<std::size_t> sizes;
  for (const auto& run : ladder) sizes.push_back(run->resolution.n);
  if (finest.n > sizes.back()) sizes.push_back(finest.n);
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

Judgement judge_table(const Case& study, const Runs& runs, Refined refined, double order) {
  if (!all_sound(runs)) return {.verdict = Verdict::fail};
  const Sequence sequence = by_differences(study, runs, refined);
  return judge_errors(study, sequence, claim_for(study, sequence, order)).judgement;
}

// Differences reach the asymptotic range a level later than errors do, so they may have one more.
Runs space_runs(const Case& study, Runner& runner, const Runs& ladder) {
  const Resolution& finest = ladder.back()->resolution;
  Runs runs = runner.required(in_space_alone(study, ladder, finest));
  if (study.plan->ladder.power <= 0 && study.problem.time) return runs;
  if (!judge_table(study, runs, Refined::space, *study.plan->expect.space_order).finer_would_help)
    return runs;
  const Resolution finer = resolution_on(study.plan->ladder, study.problem, 2 * finest.n);
  const auto more = runner.extra(in_space_alone(study, ladder, finer));
  return more && all_sound(*more) ? *more : runs;
}

// From the middle of the ladder, where runs are cheap. If its steps are so short that the
// differences are round-off, from the coarsest level.
Runs time_runs(const Case& study, Runner& runner, const Runs& ladder) {
  constexpr std::size_t most_runs = 7;
  if (study.plan->ladder.in_time) return ladder;
  Runs runs;
  for (const std::size_t start : {(ladder.size() - 1) / 2, std::size_t{0}}) {
    for (std::size_t count = runs_per_order; count <= most_runs; ++count) {
      runs = runner.required(in_time_alone(study, ladder[start]->resolution, count));
      const Judgement judgement =
          judge_table(study, runs, Refined::time, *study.plan->expect.time_order);
      if (judgement.verdict != Verdict::inconclusive) return runs;
      if (!judgement.finer_would_help) break;
    }
  }
  return runs;
}

// The largest part of the differences between three runs in time that is not of the claimed order.
double off_order_part(const Case& study, const Runs& three, double order) {
  const Sequence sequence = by_differences(study, three, Refined::time);
  const Field& first = sequence.errors[0]->error;
  const Field& second = sequence.errors[1]->error;
  return first.size() == second.size() ? max_abs(blend(1, second, -std::exp2(-order), first))
                                       : not_measured;
}

// A fully discrete scheme has mixed terms, such as Lax-Wendroff's dt*h^2, which at a fixed h look
// like a low order in time. They shrink with h, as a true error in time does not; the order is then
// taken on the finest grid, where they are least.
std::optional<Judgement> past_mixed_terms(const Case& study, Runner& runner, const Runs& ladder,
                                          double order) {
  constexpr double shrinks = 0.6;
  const Resolution& finest = ladder.back()->resolution;
  if (study.plan->ladder.in_time || finest.n < 8) return std::nullopt;
  Resolution coarser = resolution_with_steps(study.problem, finest.n / 2, finest.steps);
  coarser.map = finest.map;
  const auto fine = runner.extra(in_time_alone(study, finest, 3));
  if (!fine) return std::nullopt;
  Judgement judgement = judge_table(study, *fine, Refined::time, order);
  const auto coarse = judgement.verdict == Verdict::pass
                          ? runner.extra(in_time_alone(study, coarser, 3))
                          : std::nullopt;
  if (!coarse || !all_sound(*coarse)) return std::nullopt;
  const bool mixed =
      off_order_part(study, *fine, order) < shrinks * off_order_part(study, *coarse, order);
  return mixed ? std::optional(std::move(judgement)) : std::nullopt;
}

void check_alone(const Case& study, Runner& runner, const Runs& ladder, Refined refined,
                 double order, CaseResult& result) {
  const bool in_time = refined == Refined::time;
  const Runs runs = in_time ? time_runs(study, runner, ladder) : space_runs(study, runner, ladder);
  const char* name = in_time ? "time_order" : "space_order";
  if (const auto broken = find_breakdown(study, runner, runs, refined)) {
    result.checks.push_back({name, Verdict::fail, broken->check.message});
    result.causes.insert(result.causes.end(), broken->causes.begin(), broken->causes.end());
    return;
  }
  const Sequence sequence = by_differences(study, runs, refined);
  Judgement judgement =
      examine(study, runner, sequence, claim_for(study, sequence, order)).judgement;
  if (in_time && judgement.verdict != Verdict::pass) {
    judgement = past_mixed_terms(study, runner, ladder, order).value_or(judgement);
  }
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
  const std::vector<Resolution> grids = in_space_alone(study, ladder, finest.resolution);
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
    check_alone(study, runner, ladder, Refined::space, *expect.space_order, result);
  }
  if (expect.time_order) {
    check_alone(study, runner, ladder, Refined::time, *expect.time_order, result);
  }
  if ((expect.space_order || expect.time_order) && !expect.order && !study.exact.empty()) {
    check_limit(study, runner, ladder, result);
  }
}

}  // namespace fdverify
