#include "run/monitor.hpp"

#include <algorithm>

#include "fdverify/internal/evaluation.hpp"
#include "field/field.hpp"
#include "model/study_plan.hpp"

namespace fdverify {

bool PropertyMonitor::is_needed(const Case& study) {
  const Expectation& expect = study.plan->expect;
  return expect.bounds || expect.total_variation || !expect.densities.empty();
}

PropertyMonitor::PropertyMonitor(const Case& study, const Points& points) : study_(study) {
  for (const Expr& density : study.plan->expect.densities)
    ledgers_.emplace_back(study, density, points);
  const Problem& problem = study.problem;
  if (study.solver->streams() || problem.initial.empty()) return;

  // The solver does not show its start, so the initial data stand in for it.
  Field start;
  for (const Expr& initial : problem.initial) {
    const Field values = sample(initial, points, problem.time->lo);
    start.insert(start.end(), values.begin(), values.end());
  }
  follow({.t = problem.time->lo, .points = &points, .values = start});
}

void PropertyMonitor::observe(const Frame& frame) {
  const Expectation& expect = study_.plan->expect;
  for (std::size_t i = 0; expect.bounds && i < expect.unknowns.size(); ++i) {
    const Interval range = extent(frame.unknown(expect.unknowns[i]));
    if (range.lo < watched_.lowest.value) watched_.lowest = {range.lo, frame.t};
    if (range.hi > watched_.highest.value) watched_.highest = {range.hi, frame.t};
  }
  follow(frame);
}

void PropertyMonitor::follow(const Frame& frame) {
  for (ConservationMonitor& ledger : ledgers_) ledger.observe(frame);
  const Expectation& expect = study_.plan->expect;
  if (!expect.total_variation || !frame.points->is_tensor()) return;
  for (std::size_t i = 0; i < expect.unknowns.size(); ++i) {
    const double variation =
        total_variation(*frame.points, frame.unknown(expect.unknowns[i]), study_.problem);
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
  for (const ConservationMonitor& ledger : ledgers_) watched.balances.push_back(ledger.balance());
  return watched;
}

}  // namespace fdverify
