#include "study/climb.hpp"

#include <algorithm>
#include <cmath>

#include "model/study_plan.hpp"

namespace fdverify {
namespace {

OrderClaim main_claim(const Case& spec, const Sequence& sequence) {
  OrderClaim claim = claim_for(spec, sequence, spec.plan->expect.order);
  claim.at_least = spec.plan->expect.at_least;
  return claim;
}

// About a second of a compiled solver, and a grid that fits in any memory.
bool is_cheap(const Case& spec, const Runner& runner, const Resolution& level) {
  constexpr double most_updates = 5e8;
  constexpr double most_nodes = 3e5;
  constexpr std::size_t most_n = 1 << 14;
  return runner.updates_done() + update_count(spec.problem, level) <= most_updates &&
         node_count(spec.problem, level) <= most_nodes && level.n <= most_n;
}

bool is_a_step_beyond(std::size_t n, const Resolution& last) {
  constexpr double least_ratio = 1.25;  // nearer levels give too noisy an order
  return static_cast<double>(n) >= least_ratio * static_cast<double>(last.n);
}

// Where the case leaves the end of the ladder open, the next level if there is room for one.
std::optional<Resolution> room_to_refine(const Case& spec, const Runner& runner,
                                         const Resolution& last) {
  const Ladder& ladder = spec.plan->ladder;
  if (!ladder.open_ended && ladder.max_n == 0) return std::nullopt;
  const std::size_t n = ladder.max_n > 0 ? std::min(2 * last.n, ladder.max_n) : 2 * last.n;
  if (!is_a_step_beyond(n, last)) return std::nullopt;
  const Resolution next = resolution_on(ladder, spec.problem, n);
  return runner.within_limits(next) && (ladder.max_n > 0 || is_cheap(spec, runner, next))
             ? std::optional(next)
             : std::nullopt;
}

// No bound on an ODE's step is known beforehand, so a ladder that the case did not choose moves
// on from steps that are too long.
Runs past_blow_ups(const Case& spec, Runner& runner, Runs runs) {
  const auto blew_up = [](const auto& run) {
    return run->summary.status == RunStatus::blew_up ||
           (run->finished() && !std::isfinite(run->peak));
  };
  while (std::ranges::any_of(runs, blew_up)) {
    const auto next = room_to_refine(spec, runner, runs.back()->resolution);
    if (!next) break;
    runs.erase(runs.begin());
    runs.push_back(runner.levels({*next}).front());
  }
  return runs;
}

// A failure is clear once it has survived one more level, on a grid that resolves the solution.
Runs open_ladder(const Case& spec, Runner& runner) {
  const Expectation& expect = spec.plan->expect;
  Runs runs = runner.levels(spec.plan->ladder.levels);
  if (spec.problem.dimension() == 0 && spec.plan->ladder.open_ended)
    runs = past_blow_ups(spec, runner, std::move(runs));
  for (std::size_t failures = 0; expect.order && all_sound(runs);) {
    const auto next = room_to_refine(spec, runner, runs.back()->resolution);
    if (!next) break;
    const Sequence sequence = by_errors(spec, runs, ladder_refines(spec));
    const Judgement judgement =
        judge_errors(spec, sequence, main_claim(spec, sequence), expect.orders).deciding();
    if (judgement.verdict == Verdict::fail) {
      const Sample finest = samples_of(spec, sequence, expect.unknowns, "l1").back();
      if (++failures >= (finest.error > threshold::unresolved * finest.size ? 4 : 2)) break;
    } else if (!judgement.finer_would_help) {
      break;
    }
    runs.push_back(runner.levels({*next}).front());
  }
  return runs;
}

ClimbedLadder assess_ladder(const Case& spec, Runner& runner, const Runs& runs) {
  const Expectation& expect = spec.plan->expect;
  ClimbedLadder found{{runs}, find_breakdown(spec, runner, runs, ladder_refines(spec))};
  if (found.breakdown && found.breakdown->is_fatal()) return found;
  found.sequence = by_errors(spec, runs, ladder_refines(spec));
  const OrderClaim claim = main_claim(spec, found.sequence);
  // A case that expects a cause and no order is asked only to converge.
  found.judged = expect.order || (expect.cause && !expect.space_order && !expect.time_order);
  found.orders = found.judged ? assess_order(spec, runner, found.sequence, claim, expect.orders)
                              : judge_errors(spec, found.sequence, claim);
  return found;
}

// One more level settles most doubts. Telling single precision from a fault may take two.
bool wants_a_level(const Case& spec, const ClimbedLadder& found) {
  const Ladder& ladder = spec.plan->ladder;
  if (!found.judged || !spec.plan->expect.order || !ladder.extends || ladder.max_n > 0 ||
      found.sequence.runs.size() < 2)
    return false;
  const Judgement& judgement = found.orders.deciding();
  return judgement.finer_would_help &&
         found.added < (judgement.leads_with(CauseKind::round_off) ? 2U : 1U);
}

// Where twice the finest n costs too much, as it soon does in 3D, twice the n before may not. That
// too divides as the case's own levels do.
std::shared_ptr<const Run> added_level(const Case& spec, Runner& runner, const Sequence& sequence) {
  const auto next = next_resolution(spec, sequence);
  if (!next) return nullptr;
  if (auto run = is_cheap(spec, runner, *next) ? runner.further(*next) : nullptr) return run;
  const std::size_t n = 2 * sequence.runs[sequence.runs.size() - 2]->resolution.n;
  if (sequence.refined == Refined::time || !is_a_step_beyond(n, sequence.runs.back()->resolution))
    return nullptr;
  const Resolution nearer = resolution_on(spec.plan->ladder, spec.problem, n);
  return is_cheap(spec, runner, nearer) ? runner.further(nearer) : nullptr;
}

}  // namespace

// The case never asked for the added level, so the solver is not blamed if it breaks down there.
ClimbedLadder climb(const Case& spec, Runner& runner) {
  ClimbedLadder found = assess_ladder(spec, runner, open_ladder(spec, runner));
  while (wants_a_level(spec, found)) {
    const auto run = added_level(spec, runner, found.sequence);
    if (!run) break;
    Runs runs = found.sequence.runs;
    runs.push_back(run);
    ClimbedLadder longer = assess_ladder(spec, runner, runs);
    if (!longer.judged) break;
    longer.added = found.added + 1;
    found = std::move(longer);
  }
  return found;
}

Runs refine_while(const Case& spec, Runner& runner, Runs runs,
                  const std::function<bool(const Runs&)>& in_doubt) {
  const Ladder& ladder = spec.plan->ladder;
  while (runs.size() >= 2 && in_doubt(runs)) {
    auto next = room_to_refine(spec, runner, runs.back()->resolution);
    if (!next && ladder.extends && ladder.max_n == 0 && runs.size() == ladder.levels.size()) {
      next = next_resolution(spec, {.runs = runs, .refined = ladder_refines(spec)});
      if (next && !is_cheap(spec, runner, *next)) break;
    }
    const auto run = next ? runner.further(*next) : nullptr;
    if (!run || !all_sound({run})) break;
    runs.push_back(run);
  }
  return runs;
}

}  // namespace fdverify
