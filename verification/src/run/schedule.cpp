#include "run/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/study_plan.hpp"

namespace fdverify {

std::size_t Schedule::from(std::size_t step) const {
  constexpr std::size_t never = std::numeric_limits<std::size_t>::max();
  if (stride == 1 || step < opening) return step;
  const auto next = std::lower_bound(listed.begin(), listed.end(), step);
  return std::min(next == listed.end() ? never : *next,
                  stride > 0 ? (step + stride - 1) / stride * stride : never);
}

Schedule error_schedule(const Case& spec, const Resolution& level) {
  const Expectation& expect = spec.plan->expect;
  if (expect.every_step) return {.stride = 1};
  if (expect.times.empty()) return {.listed = {level.steps}};
  Schedule schedule;
  for (const double t : expect.times) {
    const auto step = static_cast<std::size_t>(std::round((t - spec.problem.time->lo) / level.dt));
    schedule.listed.push_back(std::clamp<std::size_t>(step, 1, level.steps));
  }
  schedule.listed.erase(std::unique(schedule.listed.begin(), schedule.listed.end()),
                        schedule.listed.end());
  return schedule;
}

Schedule monitor_schedule(const Case& spec, const Resolution& level, bool monitored) {
  // Looking costs more than stepping, so a very long run is sampled. Its opening, where a rough
  // start does its damage, is still seen whole, and so are the coarser levels.
  constexpr double most_values = 3e7;
  constexpr std::size_t opening = 64;
  const double stride = std::ceil(update_count(spec.problem, level) / most_values);
  if (monitored) return {static_cast<std::size_t>(stride), opening};
  // What grows may leave the domain again before the end. A look interrupts the kernels' tiles, so
  // it is rare unless stability is what the case asks about.
  return {std::max(spread_over(level).stride, spec.plan->expect.stable ? 1 : opening)};
}

Schedule spread_over(const Resolution& level) {
  constexpr std::size_t frames = 60;
  return {.stride = level.steps / (frames + 1) + 1};
}

}  // namespace fdverify
