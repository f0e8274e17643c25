#include "model/plan.hpp"

#include <fmt/core.h>

#include "model/study_plan.hpp"

namespace fdverify {

Resolution resolution_for(const Case& spec, std::size_t n) {
  return resolution_on(spec.plan->ladder, spec.problem, n);
}

std::vector<Resolution> planned_levels(const Case& spec) { return spec.plan->ladder.levels; }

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
