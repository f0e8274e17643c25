#include "run/monitor.hpp"

#include <algorithm>

#include "field/field.hpp"
#include "model/study_plan.hpp"

namespace fdverify {

bool PropertyMonitor::is_needed(const Case& spec) {
  const Expectation& expect = spec.plan->expect;
  return expect.bounds || expect.total_variation || !expect.densities.empty();
}

PropertyMonitor::PropertyMonitor(const Case& spec, const Layout& layout)
    : spec_(spec), layout_(layout) {
  for (const Expr& density : spec.plan->expect.densities)
    integrals_.emplace_back(spec, density, layout);
  const Problem& problem = spec.problem;
  if (spec.solver->streams() || problem.initial.empty()) return;

  // The solver does not show its start, so the initial data stand in for it.
  Field start;
  for (std::size_t k = 0; k < problem.initial.size(); ++k) {
    if (!layout.has(k)) continue;
    std::ranges::copy(sample(problem.initial[k], layout[k].points, problem.time->lo),
                      std::back_inserter(start));
  }
  follow({.t = problem.time->lo, .points = &layout.first().points, .values = start});
}

void PropertyMonitor::observe(const Frame& frame) {
  const Expectation& expect = spec_.plan->expect;
  for (std::size_t i = 0; expect.bounds && i < expect.unknowns.size(); ++i) {
    const Interval range = extent(layout_.part(frame.values, expect.unknowns[i]));
    if (range.lo < watched_.lowest.value) watched_.lowest = {range.lo, frame.t};
    if (range.hi > watched_.highest.value) watched_.highest = {range.hi, frame.t};
  }
  follow(frame);
}

void PropertyMonitor::follow(const Frame& frame) {
  for (ConservationMonitor& integral : integrals_) integral.observe(frame);
  const Expectation& expect = spec_.plan->expect;
  const auto is_scattered = [&](std::size_t k) { return !layout_[k].points.is_tensor(); };
  if (!expect.total_variation || std::ranges::any_of(expect.unknowns, is_scattered)) return;
  for (std::size_t i = 0; i < expect.unknowns.size(); ++i) {
    const double variation =
        total_variation(layout_[expect.unknowns[i]].points,
                        layout_.part(frame.values, expect.unknowns[i]), spec_.problem);
    if (i == least_variation_.size()) {
      least_variation_.push_back(variation);
      continue;
    }
    const double gain = variation - least_variation_[i];
    if (!watched_.variation_gain || gain > watched_.variation_gain->value) {
      watched_.variation_gain = {gain, frame.t};
    }
    least_variation_[i] = std::min(least_variation_[i], variation);
  }
}

MonitoredProperties PropertyMonitor::result() const {
  MonitoredProperties watched = watched_;
  for (const ConservationMonitor& integral : integrals_)
    watched.balances.push_back(integral.result());
  return watched;
}

}  // namespace fdverify
