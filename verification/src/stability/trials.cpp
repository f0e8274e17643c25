#include "stability/trials.hpp"

#include <cmath>

#include "external/case_observer.hpp"

namespace fdverify {
namespace {

/// Node updates and nodes in one run.
constexpr double most_trial_updates = 3e8;
constexpr double most_trial_nodes = 3e5;

class EveryStride : public CaseObserver {
 public:
  EveryStride(const Case& spec, std::size_t stride, const std::function<void(const Frame&)>& use)
      : CaseObserver(spec), stride_(stride), use_(use) {}
  [[nodiscard]] std::size_t next_wanted(std::size_t step) const override { return step + stride_; }
  void observe(const Frame& frame) override { use_(frame); }

 private:
  std::size_t stride_;
  const std::function<void(const Frame&)>& use_;
};

TrialOutcome trial_outcome(RunStatus status) {
  if (status == RunStatus::finished) return TrialOutcome::bounded;
  if (status == RunStatus::blew_up) return TrialOutcome::grew;
  return status == RunStatus::timed_out ? TrialOutcome::timed_out : TrialOutcome::crashed;
}

}  // namespace

double Trials::rate(std::size_t n) const {
  if (!rates_.contains(n)) {
    const auto found = step_rate(spec_.problem, spec_.exact, {.n = n, .map = map_});
    rates_[n] = found ? found->rate : std::nan("");
  }
  return rates_[n];
}

bool Trials::too_large(TrialSize size) const {
  const double nodes =
      std::pow(static_cast<double>(size.n), static_cast<double>(spec_.problem.dimension()));
  return nodes > most_trial_nodes || nodes * static_cast<double>(size.steps) > most_trial_updates;
}

Trial Trials::solve(const Problem& problem, TrialSize size, std::size_t stride,
                    const std::function<void(const Frame&)>& use) const {
  Resolution resolution = resolution_with_steps(problem, size.n, size.steps);
  resolution.map = map_;
  EveryStride observer(spec_, stride, use);
  const RunSummary summary = spec_.solver->solve(problem, resolution, observer);
  return {trial_outcome(summary.status), rate(size.n) * resolution.dt, size, summary.message};
}

std::unique_ptr<Trials> make_trials(const Case& spec, const StepRate& rate,
                                    const Resolution& resolution) {
  const bool open_to_noise =
      spec.solver->reads_problem() && spec.solver->streams() && !rate.physical_growth;
  return (open_to_noise ? noise_trials : own_problem_trials)(spec, rate, resolution);
}

}  // namespace fdverify
