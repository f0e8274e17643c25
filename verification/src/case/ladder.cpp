#include "case/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "model/study_plan.hpp"
#include "stability/default_step.hpp"

namespace fdverify {
namespace {

std::vector<std::size_t> read_counts(const Entry& entry, std::size_t least) {
  std::vector<std::size_t> counts;
  for (const Entry& item : entry.items()) counts.push_back(item.count(least));
  if (counts.empty()) entry.fail("the list is empty");
  return counts;
}

Expr read_map(const Entry& entry, const Problem& problem) {
  constexpr int samples = 256;
  constexpr double slack = 1e-9;  // for the rounding of a map such as sin(pi*s/2)
  Expr map = entry.expression({.variables = {"s"}, .parameters = problem.parameters});
  double before = evaluate(map, {{"s", 0.0}});
  const double end = evaluate(map, {{"s", 1.0}});
  if (!(std::abs(before) <= slack && std::abs(end - 1) <= slack)) {
    entry.fail(
        fmt::format("the map must take 0 to 0 and 1 to 1, but gives {:g} and {:g}", before, end));
  }
  for (int i = 1; i <= samples; ++i) {
    const double s = static_cast<double>(i) / samples;
    const double value = evaluate(map, {{"s", s}});
    if (!(value > before))
      entry.fail(fmt::format("the map must increase, but does not at s = {:g}", s));
    before = value;
  }
  return map;
}

Expr chosen_rule(const Case& spec, const StudyPlan& plan, const std::optional<Expr>& map,
                 const std::vector<std::size_t>& sizes) {
  constexpr std::size_t finest_examined = 1024;
  const Problem& problem = spec.problem;
  if (!spec.scheme || !plan.needs_levels()) {
    return problem.time->length() * (variable("h") / problem.space[0].length());
  }
  const auto [coarsest, finest] = std::ranges::minmax(sizes);
  return default_step(spec, {.n = std::min(coarsest, finest_examined), .map = map},
                      {.n = std::min(finest, finest_examined), .map = map}, plan.expect.order);
}

std::vector<std::size_t> starting_sizes(const Problem& problem, std::size_t max_n) {
  std::vector<std::size_t> sizes{16, 32, 64, 128};
  if (problem.dimension() == 2) sizes = {8, 16, 32, 64};
  if (problem.dimension() == 3) sizes = {8, 16, 32};
  while (max_n > 0 && sizes.back() > max_n) {
    sizes.pop_back();
    if (sizes.size() < 3 && !sizes.empty() && sizes.front() > 2) {
      sizes.insert(sizes.begin(), sizes.front() / 2);
    }
  }
  return sizes;
}

// One n with many steps, many n with one count, or the two lists side by side.
std::vector<Resolution> listed_levels(const Entry& entry, bool as_dt, const Problem& problem,
                                      const std::vector<std::size_t>& sizes) {
  const std::vector<Entry> items = entry.items();
  if (items.empty()) entry.fail("the list is empty");
  if (sizes.size() > 1 && items.size() > 1 && sizes.size() != items.size()) {
    entry.fail(fmt::format("there are {} values here for {} of n", items.size(), sizes.size()),
               "give one, or one for each n");
  }
  std::vector<Resolution> levels;
  for (std::size_t i = 0; i < std::max(sizes.size(), items.size()); ++i) {
    const std::size_t n = sizes[std::min(i, sizes.size() - 1)];
    const Entry& item = items[std::min(i, items.size() - 1)];
    levels.push_back(as_dt ? with_dt(problem, n, item.number(problem.parameters))
                           : resolution_with_steps(problem, n, item.count(1)));
  }
  return levels;
}

void sort_levels(Ladder& ladder, const Entry& blamed) {
  auto& levels = ladder.levels;
  std::multimap<std::pair<std::size_t, std::size_t>, Resolution> sorted;
  for (const Resolution& level : levels) sorted.emplace(std::pair(level.n, level.steps), level);
  levels.clear();
  for (const auto& entry : sorted) levels.push_back(entry.second);
  ladder.in_time |=
      levels.front().n == levels.back().n && levels.front().steps != levels.back().steps;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    if (ladder.in_time ? levels[i].steps == levels[i - 1].steps : levels[i].n == levels[i - 1].n) {
      blamed.fail(ladder.in_time ? fmt::format("two levels have {} steps", levels[i].steps)
                                 : fmt::format("two levels have n = {}", levels[i].n),
                  "each level must be finer than the last");
    }
  }
}

double power_of(const Ladder& ladder, const Problem& problem) {
  const Resolution& fine = ladder.levels.back();
  if (ladder.dt) {
    const double power = std::log2(rule_dt(*ladder.dt, fine.h, fine.n) /
                                   rule_dt(*ladder.dt, fine.h / 2, 2 * fine.n));
    return std::isfinite(power) ? std::round(power * 1e6) / 1e6 : 0;
  }
  if (!problem.time || ladder.in_time || ladder.levels.size() < 2) return 0;
  const Resolution& coarse = ladder.levels.front();
  return std::log(coarse.dt / fine.dt) / std::log(coarse.h / fine.h);
}

// For an ODE, n is another word for the steps.
std::vector<Resolution> ode_levels(const std::optional<Entry>& given, bool as_dt,
                                   const Problem& problem, std::size_t max_n) {
  std::vector<Resolution> levels;
  if (given) {
    levels = listed_levels(*given, as_dt, problem, {0});
  } else {
    for (const std::size_t steps : starting_sizes(problem, max_n))
      levels.push_back(resolution_with_steps(problem, steps, steps));
  }
  return levels;
}

}  // namespace

Ladder read_ladder(const std::optional<Entry>& refine, const Case& spec, const StudyPlan& plan) {
  const Problem& problem = spec.problem;
  if (refine) refine->allow_only({"n", "dt", "steps", "map", "max_n", "extend"});
  const auto find = [&](const char* name) { return refine ? refine->find(name) : std::nullopt; };
  const auto n = find("n");
  const auto dt = find("dt");
  const auto steps = find("steps");
  const auto max_n = find("max_n");
  if (dt && steps) steps->fail("give either dt or steps, not both");
  const std::optional<Entry>& time_steps = dt ? dt : steps;
  if (time_steps && !problem.time)
    time_steps->fail("a steady problem has no time step", "remove this, or give problem.t");
  const bool listed_steps = time_steps && time_steps->is_list() && time_steps->items().size() > 1;
  if (listed_steps && !n && problem.dimension() > 0)
    time_steps->fail("a list of steps needs refine.n");

  Ladder ladder{.open_ended = !n, .max_n = max_n ? max_n->count(2) : 0};
  if (const auto entry = find("extend")) ladder.extends = entry->flag();
  if (problem.dimension() == 0) {
    if (const auto entry = find("map")) entry->fail("an ODE has no grid to stretch");
    if (n && time_steps) n->fail("an ODE has no grid", "give just one of steps, dt and n");
    const std::optional<Entry>& given = n ? n : time_steps;
    ladder.levels = ode_levels(given, dt.has_value(), problem, ladder.max_n);
    ladder.in_time = true;
    ladder.open_ended = !given;
    if (given) sort_levels(ladder, *given);
    return ladder;
  }
  std::optional<Expr> map;
  if (const auto entry = find("map")) map = read_map(*entry, problem);
  const std::vector<std::size_t> sizes =
      n ? read_counts(*n, 2) : starting_sizes(problem, ladder.max_n);
  const std::size_t finest = *std::max_element(sizes.begin(), sizes.end());
  if (max_n && ladder.max_n < finest) {
    max_n->fail(fmt::format("max_n is below the finest level, n = {}", finest));
  }

  if (steps || (dt && dt->is_list())) {
    ladder.levels = listed_levels(*time_steps, dt.has_value(), problem, sizes);
  } else {
    if (dt) {
      ladder.dt = dt->expression({.variables = {"h", "n"}, .parameters = problem.parameters});
    } else if (problem.time) {
      ladder.dt = chosen_rule(spec, plan, map, sizes);
      ladder.chosen_dt = true;
    }
    for (const std::size_t size : sizes) {
      ladder.levels.push_back(
          ladder.dt ? with_dt(problem, size, rule_dt(*ladder.dt, spacing_of(problem, size), size))
                    : Resolution{.n = size, .h = spacing_of(problem, size)});
    }
  }
  for (Resolution& level : ladder.levels) level.map = map;
  if (n) sort_levels(ladder, listed_steps && sizes.size() == 1 ? *time_steps : *n);
  if (ladder.in_time && max_n)
    max_n->fail("max_n refines the grid, but this ladder refines dt alone");
  ladder.power = power_of(ladder, problem);
  return ladder;
}

}  // namespace fdverify
