#include "model/plan.hpp"

#include <fmt/core.h>

#include "model/study_plan.hpp"

namespace fdverify {

std::shared_ptr<const StudyPlan> read_plan(const std::optional<Entry>& refine,
                                           const std::optional<Entry>& expect, const Case& study) {
  StudyPlan plan{.expect = read_expectation(expect, study)};
  plan.ladder = read_ladder(refine, study, plan.expect.needs_levels());
  if (plan.ladder.in_time && !study.solver->takes_dt()) {
    refine->fail("this ladder refines dt alone, but the solver does not take its time step",
                 "pass it {dt} or {steps}");
  }
  return std::make_shared<const StudyPlan>(std::move(plan));
}

Resolution resolution_for(const Case& study, std::size_t n) {
  return resolution_on(study.plan->ladder, study.problem, n);
}

std::vector<Resolution> planned_levels(const Case& study) { return study.plan->ladder.levels; }

void check_limits(const Problem& problem, const std::vector<Resolution>& levels,
                  const Limits& limits) {
  double updates = 0;
  for (const Resolution& level : levels) {
    const double nodes = node_count(problem, level);
    if (nodes > limits.nodes) {
      throw InputError(fmt::format("n = {} gives {:.3g} nodes, past the limit of {:g} on a level; "
                                   "--max-nodes raises it",
                                   level.n, nodes, limits.nodes),
                       {.key = "refine.n"});
    }
    updates += update_count(problem, level);
  }
  if (updates > limits.updates) {
    throw InputError(fmt::format("the case needs {:.3g} node updates, past the limit of {:g}; "
                                 "--max-updates raises it",
                                 updates, limits.updates),
                     {.key = "refine"});
  }
}

}  // namespace fdverify
