#include "study/separate_orders.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/norms.hpp"
#include "model/study_plan.hpp"
#include "study/assess.hpp"

namespace fdverify {
namespace {

constexpr std::size_t runs_per_order = 4;

// The finest grids, all with the finest dt, which is stable on each.
std::vector<Resolution> in_space_alone(const Case& spec, const Runs& ladder,
                                       const Resolution& finest) {
  std::vector<std::size_t> sizes;
  for (const auto& run : ladder) sizes.push_back(run->resolution.n);
  if (finest.n > sizes.back()) sizes.push_back(finest.n);
  if (sizes.front() == sizes.back()) sizes = {finest.n};
  while (sizes.size() < runs_per_order && sizes.front() >= 8)
    sizes.insert(sizes.begin(), sizes.front() / 2);
  std::vector<Resolution> levels;
  for (const std::size_t n : std::span(sizes).last(std::min(sizes.size(), runs_per_order + 1))) {
    levels.push_back(resolution_with_steps(spec.problem, n, finest.steps));
    levels.back().map = finest.map;
  }
  return levels;
}

std::vector<Resolution> in_time_alone(const Case& spec, const Resolution& start,
                                      std::size_t count) {
  std::vector<Resolution> levels{start};
  while (levels.size() < count)
    levels.push_back(with_steps(spec.problem, start, 2 * levels.back().steps));
  return levels;
}

Judgement judge_table(const Case& spec, const Runs& runs, Refined refined, double order) {
  if (!all_sound(runs)) return {{.verdict = Verdict::fail}};
  const Sequence sequence = by_differences(spec, runs, refined);
  return judge_errors(spec, sequence, claim_for(spec, sequence, order)).deciding();
}

// Differences reach the asymptotic range a level later than errors do, so they may have one more.
Runs space_runs(const Case& spec, Runner& runner, const Runs& ladder) {
  const Resolution& finest = ladder.back()->resolution;
  Runs runs = runner.required(in_space_alone(spec, ladder, finest));
  if (spec.plan->ladder.power <= 0 && spec.problem.time) return runs;
  if (!judge_table(spec, runs, Refined::space, *spec.plan->expect.space_order).finer_would_help)
    return runs;
  const Resolution finer = resolution_on(spec.plan->ladder, spec.problem, 2 * finest.n);
  const auto more = runner.extra(in_space_alone(spec, ladder, finer));
  return more && all_sound(*more) ? *more : runs;
}

// From the middle of the ladder, where runs are cheap. If its steps are so short that the
// differences are round-off, from the coarsest level.
Runs time_runs(const Case& spec, Runner& runner, const Runs& ladder) {
  constexpr std::size_t most_runs = 7;
  if (spec.plan->ladder.in_time) return ladder;
  Runs runs;
  for (const std::size_t start : {(ladder.size() - 1) / 2, std::size_t{0}}) {
    for (std::size_t count = runs_per_order; count <= most_runs; ++count) {
      runs = runner.required(in_time_alone(spec, ladder[start]->resolution, count));
      const Judgement judgement =
          judge_table(spec, runs, Refined::time, *spec.plan->expect.time_order);
      if (judgement.verdict != Verdict::inconclusive) return runs;
      if (!judgement.finer_would_help) break;
    }
  }
  return runs;
}

// The largest part of the differences between three runs in time that is not of the claimed order.
double off_order_part(const Case& spec, const Runs& three, double order) {
  const Sequence sequence = by_differences(spec, three, Refined::time);
  const Field& first = sequence.errors[0]->error;
  const Field& second = sequence.errors[1]->error;
  return first.size() == second.size() ? max_abs(blend(1, second, -std::exp2(-order), first))
                                       : not_measured;
}

std::optional<MixedTerms> mixed_terms_of(const Case& spec, Runner& runner, const Runs& ladder,
                                         double order) {
  const Resolution& finest = ladder.back()->resolution;
  if (spec.plan->ladder.in_time || finest.n < 8) return std::nullopt;
  Resolution coarser = resolution_with_steps(spec.problem, finest.n / 2, finest.steps);
  coarser.map = finest.map;
  const auto fine = runner.extra(in_time_alone(spec, finest, 3));
  if (!fine) return std::nullopt;
  const Judgement judgement = judge_table(spec, *fine, Refined::time, order);
  const auto coarse = judgement.verdict == Verdict::pass
                          ? runner.extra(in_time_alone(spec, coarser, 3))
                          : std::nullopt;
  if (!coarse || !all_sound(*coarse)) return std::nullopt;
  return MixedTerms{judgement, off_order_part(spec, *fine, order),
                    off_order_part(spec, *coarse, order)};
}

AssessedCheck check_alone(const Case& spec, Runner& runner, const Runs& ladder, Refined refined,
                          double order) {
  const bool in_time = refined == Refined::time;
  const Runs runs = in_time ? time_runs(spec, runner, ladder) : space_runs(spec, runner, ladder);
  const CheckKind kind = in_time ? CheckKind::time_order : CheckKind::space_order;
  if (const auto broken = find_breakdown(spec, runner, runs, refined); broken && broken->is_fatal())
    return {kind, broken->check.assessment};
  const Sequence sequence = by_differences(spec, runs, refined);
  Assessment found =
      assess_order(spec, runner, sequence, claim_for(spec, sequence, order), {}, [&] {
        return in_time ? mixed_terms_of(spec, runner, ladder, order) : std::nullopt;
      }).deciding();
  found.message = fmt::format("refining {} alone, {}", in_time ? "dt" : "h", found.message);
  if (found.verdict == Verdict::pass) found.causes.clear();
  return {kind, found};
}

double last_difference(const Case& spec, const Runs& runs, Refined refined, std::size_t unknown) {
  const Sequence sequence = by_differences(spec, runs, refined);
  const double ratio = sequence.spacing(0) / sequence.spacing(1);
  // What is left of an error of order 1/2, which no claim is below, after a step by this ratio.
  return in_norm(sequence.errors[0]->errors[unknown], spec.plan->expect.norm) /
         (std::sqrt(ratio) - 1);
}

// Differences are blind to what the runs converge to. The exact solution is not: the finest run's
// error must be no more than its errors in space and in time add up to.
std::optional<AssessedCheck> check_limit(const Case& spec, Runner& runner, const Runs& ladder) {
  const Expectation& expect = spec.plan->expect;
  const Run& finest = *ladder.back();
  const std::vector<Resolution> grids = in_space_alone(spec, ladder, finest.resolution);
  if (grids.size() < 2) return std::nullopt;
  const Runs in_space = runner.required({grids.end() - 2, grids.end()});
  Runs in_time;
  if (spec.problem.time && spec.solver->takes_dt())
    in_time = runner.required(in_time_alone(spec, finest.resolution, 2));
  if (!all_sound(in_space) || !all_sound(in_time)) return std::nullopt;
  for (const std::size_t k : expect.unknowns) {
    const double error = in_norm(finest.errors[k], expect.norm);
    const double explained =
        last_difference(spec, in_space, Refined::space, k) +
        (in_time.empty() ? 0 : 2 * last_difference(spec, in_time, Refined::time, k));
    const double noise = finest.round_off[k].bound * std::max(1.0, volume_of(spec.problem));
    if (error <= explained + noise + expect.floor) continue;
    return simple_check(
        CheckKind::consistency, Verdict::fail, "the runs converge, but not to the exact solution",
        {{CauseKind::inconsistent,
          fmt::format("The error at {} is {:.3g}, yet further refinement would change "
                      "the solution by at most {:.3g}. Look for a wrong coefficient, "
                      "term or datum.",
                      name_of(spec, finest), error, explained)}});
  }
  return std::nullopt;
}

}  // namespace

std::vector<AssessedCheck> check_separate_orders(const Case& spec, Runner& runner,
                                                 const Runs& ladder) {
  const Expectation& expect = spec.plan->expect;
  std::vector<AssessedCheck> checks;
  if (expect.space_order)
    checks.push_back(check_alone(spec, runner, ladder, Refined::space, *expect.space_order));
  if (expect.time_order)
    checks.push_back(check_alone(spec, runner, ladder, Refined::time, *expect.time_order));
  if (checks.empty() || expect.order || spec.exact.empty()) return checks;
  if (auto limit = check_limit(spec, runner, ladder)) checks.push_back(std::move(*limit));
  return checks;
}

}  // namespace fdverify
