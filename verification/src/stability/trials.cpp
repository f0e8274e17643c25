#include "stability/trials.hpp"

#include <algorithm>
#include <cmath>

#include "expr/grid_function.hpp"
#include "kernels/norms.hpp"
#include "stability/rest_state.hpp"

namespace fdverify {
namespace {

/// Node updates and nodes in one run.
constexpr double most_trial_updates = 3e8;
constexpr double most_trial_nodes = 3e5;

bool too_large(const Problem& problem, TrialSize size) {
  const double nodes =
      std::pow(static_cast<double>(size.n), static_cast<double>(problem.dimension()));
  return nodes > most_trial_nodes || nodes * static_cast<double>(size.steps) > most_trial_updates;
}

Trial::Outcome outcome_of(const RunSummary& summary, bool bounded) {
  if (summary.status == RunStatus::crashed) return Trial::Outcome::crashed;
  if (summary.status == RunStatus::timed_out) return Trial::Outcome::timed_out;
  return summary.status == RunStatus::finished && bounded ? Trial::Outcome::bounded
                                                          : Trial::Outcome::grew;
}

/// Gives each wanted frame to a function.
class EachFrame : public Observer {
 public:
  EachFrame(std::size_t stride, std::function<void(const Frame&)> use)
      : stride_(stride), use_(std::move(use)) {}
  [[nodiscard]] std::size_t next_wanted(std::size_t step) const override { return step + stride_; }
  void observe(const Frame& frame) override { use_(frame); }

 private:
  std::size_t stride_;
  std::function<void(const Frame&)> use_;
};

/// The case at another n.
class TrialGrids {
 public:
  TrialGrids(const Case& study, const Resolution& resolution)
      : study_(study), resolution_(resolution) {}

  [[nodiscard]] const Case& study() const { return study_; }
  [[nodiscard]] std::size_t n() const { return resolution_.n; }
  [[nodiscard]] double rate(std::size_t n) const {
    if (!rates_.contains(n)) {
      const auto found = step_rate(study_.problem, study_.exact, {.n = n, .map = resolution_.map});
      rates_[n] = found ? found->rate : std::nan("");
    }
    return rates_[n];
  }
  [[nodiscard]] Resolution resolution(const Problem& problem, TrialSize size) const {
    Resolution result = resolution_with_steps(problem, size.n, size.steps);
    result.map = resolution_.map;
    return result;
  }

 private:
  const Case& study_;
  Resolution resolution_;
  mutable std::map<std::size_t, double> rates_;
};

class NoiseTrials : public Trials {
 public:
  NoiseTrials(const Case& study, const StepRate& rate, const Resolution& resolution)
      : grids_(study, resolution),
        rest_(rest_state(study.problem, rate.point)),
        problem_(with_noise(rest_)),
        n_(resolution.n) {
    for (std::size_t axis = 0; axis < problem_.dimension(); ++axis) {
      open_ = open_ || (rate.power == 1 && !rate.second_order_in_time && !problem_.periodic(axis));
    }
    // On 64 intervals the modes lie close enough together to find the worst within 0.2%.
    if (rate.scale_free) n_ = std::array{64U, 32U, 16U}[problem_.dimension() - 1];
  }

  /// Between open ends a disturbance grows only until it leaves, so n must rise with the steps.
  [[nodiscard]] TrialSize first_size(double /*number*/) const override {
    if (!open_) return {n_, 500};
    return problem_.dimension() == 1 ? TrialSize{400, 400} : TrialSize{64, 64};
  }
  [[nodiscard]] TrialSize longer(TrialSize size) const override {
    return open_ ? TrialSize{2 * size.n, 2 * size.steps} : TrialSize{size.n, 4 * size.steps};
  }
  [[nodiscard]] double lengthening() const override { return open_ ? 2 : 4; }
  [[nodiscard]] double reach() const override { return 300; }

  Trial run(double number, TrialSize size) override {
    // Growth in proportion to the steps, as of a wave's mean, stays far below this factor.
    constexpr double unstable_growth = 30;
    if (too_large(problem_, size)) return {Trial::Outcome::too_large, number, size};
    problem_.time->lo = 0;
    problem_.time->hi = number / grids_.rate(size.n) * static_cast<double>(size.steps);
    // The first quarter sets the scale, so that a rough start-up step does not count as growth.
    double early = rest_.small;
    bool bounded = true;
    EachFrame observer(size.steps / 16, [&](const Frame& frame) {
      const double departure = departure_from_rest(frame);
      if (4 * frame.step <= size.steps) early = std::max(early, departure);
      bounded = bounded && std::isfinite(departure) && departure <= unstable_growth * early &&
                departure <= largest_start_up * rest_.small;
    });
    const RunSummary summary =
        grids_.study().solver->solve(problem_, grids_.resolution(problem_, size), observer);
    return {outcome_of(summary, bounded), number, size, summary.message};
  }

 private:
  /// Beyond this a nonlinear scheme may saturate, and so seem to stop growing.
  static constexpr double largest_start_up = 3e5;

  [[nodiscard]] double departure_from_rest(const Frame& frame) const {
    double sum = 0;
    for (std::size_t k = 0; k < rest_.values.size(); ++k) {
      for (const double value : frame.unknown(k)) {
        sum += (value - rest_.values[k]) * (value - rest_.values[k]);
      }
    }
    return std::sqrt(sum / static_cast<double>(frame.values.size()));
  }

  TrialGrids grids_;
  RestState rest_;
  Problem problem_;
  std::size_t n_;
  bool open_ = false;
};

/// A bound on the solution: the exact one, or else what the data can add up to.
double solution_size(const Case& study) {
  const Problem& problem = study.problem;
  const Points points = grid_points(problem, {.n = problem.dimension() == 1 ? 257U : 23U});
  const double duration = problem.time->length();
  double size = 0;
  const auto take = [&](const Expr& e, double factor) {
    for (const double part : {0.0, 0.37, 0.71, 1.0}) {
      size =
          std::max(size, factor * max_abs(sample(e, points, problem.time->lo + part * duration)));
    }
  };
  for (const Expr& e : study.exact.empty() ? problem.initial : study.exact) take(e, 1);
  if (!study.exact.empty()) return size;
  for (const Expr& e : problem.initial_rate) take(e, duration);
  for (const Equation& equation : problem.equations) take(equation.source, duration);
  for (const std::vector<Condition>& side : problem.boundary) {
    for (const Condition& condition : side) take(condition.value, 1);
  }
  return size;
}

/// Here round-off is the only disturbance, and has to grow past the solution itself.
class OwnProblemTrials : public Trials {
 public:
  OwnProblemTrials(const Case& study, const StepRate& rate, const Resolution& resolution)
      : grids_(study, resolution), power_(rate.power), size_(solution_size(study)) {}

  /// Halves or doubles the case's n, which keeps whatever the solver needs it to be a multiple of.
  [[nodiscard]] TrialSize first_size(double number) const override {
    constexpr std::size_t fewest_steps = 250;
    constexpr std::size_t fewest_intervals = 32;
    std::size_t n = grids_.n();
    while (n % 2 == 0 && n / 2 >= fewest_intervals && steps(number, n / 2) >= fewest_steps) n /= 2;
    while (n < fewest_intervals || (steps(number, n) < fewest_steps && n < most_intervals)) n *= 2;
    return {n};
  }
  [[nodiscard]] TrialSize longer(TrialSize size) const override { return {2 * size.n}; }
  [[nodiscard]] double lengthening() const override { return std::pow(2, power_); }
  [[nodiscard]] double reach() const override { return 20; }

  Trial run(double number, TrialSize size) override {
    constexpr double unstable_size = 10;  // no overshoot of a stable scheme comes near it
    constexpr std::size_t too_few_steps = 50;
    const Problem& problem = grids_.study().problem;
    size.steps = steps(number, size.n);
    if (too_large(problem, size) || size.n > 8 * most_intervals || size.steps < too_few_steps) {
      return {Trial::Outcome::too_large, number, size};
    }
    std::vector<double> last;
    const RunSummary summary = solve(size, last);
    const Trial::Outcome outcome =
        outcome_of(summary, !last.empty() && max_abs(last) <= unstable_size * size_);
    if (outcome == Trial::Outcome::bounded && (witness_.empty() || size.n < witness_size_.n)) {
      witness_ = last;
      witness_size_ = size;
    }
    return {outcome, grids_.rate(size.n) * problem.time->length() / static_cast<double>(size.steps),
            size, summary.message};
  }

  /// A solver that picks its own step would seem stable at every number.
  bool follows_dt() override {
    std::vector<double> last;
    solve({witness_size_.n, witness_size_.steps / 8 + 1}, last);
    return last != witness_;
  }

 private:
  static constexpr std::size_t most_intervals = 2000;

  [[nodiscard]] std::size_t steps(double number, std::size_t n) const {
    const double count = std::ceil(grids_.rate(n) * grids_.study().problem.time->length() / number);
    return static_cast<std::size_t>(count < most_trial_updates ? count : most_trial_updates);
  }

  RunSummary solve(TrialSize size, std::vector<double>& last) const {
    const Case& study = grids_.study();
    EachFrame observer(size.steps, [&](const Frame& frame) {
      last.assign(frame.values.begin(), frame.values.end());
    });
    return study.solver->solve(study.problem, grids_.resolution(study.problem, size), observer);
  }

  TrialGrids grids_;
  double power_;
  double size_;
  std::vector<double> witness_;
  TrialSize witness_size_;
};

}  // namespace

std::unique_ptr<Trials> make_trials(const Case& study, const StepRate& rate,
                                    const Resolution& resolution) {
  if (study.solver->reads_problem() && study.solver->streams() && !rate.feeds) {
    return std::make_unique<NoiseTrials>(study, rate, resolution);
  }
  return std::make_unique<OwnProblemTrials>(study, rate, resolution);
}

}  // namespace fdverify
