#include "model/ladder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace fdverify {

double spacing_of(const Problem& problem, std::size_t n) {
  return problem.space[0].length() / static_cast<double>(n);
}

double rule_dt(const Expr& rule, double h, std::size_t n) {
  return evaluate(rule, {{"h", h}, {"n", static_cast<double>(n)}});
}

Resolution with_dt(const Problem& problem, std::size_t n, double dt) {
  constexpr double most_steps = 1e15;  // a count that a double still holds exactly
  if (!(dt > 0) || !std::isfinite(dt)) {
    throw InputError(fmt::format("dt must be positive and finite, but is {:g} at n = {}", dt, n),
                     {.key = "refine.dt"});
  }
  if (problem.time->length() / dt > most_steps) {
    throw InputError(fmt::format("dt = {:g} at n = {} takes {:.3g} steps, far past the limit on "
                                 "node updates (--max-updates)",
                                 dt, n, problem.time->length() / dt),
                     {.key = "refine.dt"});
  }
  return resolution_with_dt(problem, n, dt);
}

Resolution resolution_on(const Ladder& ladder, const Problem& problem, std::size_t n) {
  for (std::size_t i = ladder.levels.size(); i-- > 0;) {
    if (ladder.levels[i].n == n) return ladder.levels[i];
  }
  if (problem.dimension() == 0) return resolution_with_steps(problem, n, n);
  const Resolution& last = ladder.levels.back();
  Resolution level{.n = n, .h = spacing_of(problem, n)};
  if (problem.time) {
    level = with_dt(problem, n,
                    ladder.dt ? rule_dt(*ladder.dt, level.h, n)
                              : last.dt * std::pow(level.h / last.h, ladder.power));
  }
  level.map = last.map;
  return level;
}

Resolution with_steps(const Problem& problem, Resolution resolution, std::size_t steps) {
  if (problem.dimension() == 0) return resolution_with_steps(problem, steps, steps);
  resolution.steps = steps;
  resolution.dt = problem.time->length() / static_cast<double>(steps);
  return resolution;
}

double shortening(const Ladder& ladder, const Resolution& level) {
  if (!ladder.dt || ladder.power <= 0) return 1;
  return std::pow(level.dt / rule_dt(*ladder.dt, level.h, level.n), 1 / ladder.power);
}

double node_count(const Problem& problem, const Resolution& level) {
  return std::pow(static_cast<double>(level.n) + 1, static_cast<double>(problem.dimension()));
}

double update_count(const Problem& problem, const Resolution& level) {
  return node_count(problem, level) * static_cast<double>(std::max<std::size_t>(level.steps, 1));
}

}  // namespace fdverify
