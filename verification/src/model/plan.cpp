#include "model/plan.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "fdverify/internal/schemes.hpp"
#include "model/study_plan.hpp"

namespace fdverify {

Resolution resolution_for(const Case& spec, std::size_t n) {
  return resolution_on(spec.plan->ladder, spec.problem, n);
}

std::vector<Resolution> planned_levels(const Case& spec) { return spec.plan->ladder.levels; }

std::optional<std::string> memory_excess(const Case& spec, const Resolution& level,
                                         const Limits& limits) {
  constexpr double bytes_per_value = 200;  // from 35 for a fast Poisson solver to 360 for multigrid
  constexpr double most_factor_bytes = 2e9;
  if (!spec.scheme) return {};
  const double nodes = node_count(spec.problem, level);
  const auto& factor_bytes = spec.scheme->scheme.factor_bytes;
  const double factors = factor_bytes ? factor_bytes(spec.problem, nodes) : 0;
  const double bytes =
      factors + bytes_per_value * nodes * static_cast<double>(spec.problem.unknowns.size());
  const double machine =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const double limit =
      limits.memory.value_or(factors > most_factor_bytes ? most_factor_bytes : machine);
  if (bytes <= limit) return {};
  return fmt::format(
      "n = {} needs about {:.3g} GB of memory{}, past the limit of {:.3g} GB; --max-memory raises "
      "it",
      level.n, bytes / 1e9, factors > 0 ? " for a direct solver" : "", limit / 1e9);
}

void check_limits(const Case& spec, const std::vector<Resolution>& levels, const Limits& limits) {
  const Problem& problem = spec.problem;
  double updates = 0;
  for (const Resolution& level : levels) {
    const double nodes = node_count(problem, level);
    if (nodes > limits.nodes) {
      throw InputError(fmt::format("n = {} gives {:.3g} nodes, past the limit of {:g} on a level; "
                                   "--max-nodes raises it",
                                   level.n, nodes, limits.nodes),
                       {.key = "refine.n"});
    }
    if (const auto excess = memory_excess(spec, level, limits)) {
      throw InputError(*excess, {.key = "refine.n"});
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
