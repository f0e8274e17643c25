// A solver whose data cannot be changed starts smooth, and an instability has to grow from
// round-off past the solution itself. More steps come from a finer grid at the same final time; or,
// where the limit depends on h and the solver obeys the final time it is given, from a later one.

#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "stability/trials.hpp"

namespace fdverify {
namespace {

constexpr std::size_t fewest_trial_steps = 250;
constexpr std::size_t too_few_steps = 50;
constexpr std::size_t fewest_intervals = 32;
/// A first run stays below twice this n, lest a dense solver run out of memory.
constexpr std::size_t most_intervals = 2000;

/// A bound on the solution: the exact one, or else what the data can add up to.
double solution_size(const Problem& problem, const std::vector<Expr>& exact) {
  const Points points = grid_points(problem, {.n = problem.dimension() == 1 ? 257U : 23U});
  const double duration = problem.time->length();
  double size = 0;
  const auto take = [&](const Expr& e, double factor) {
    for (const double part : {0.0, 0.37, 0.71, 1.0}) {
      const double largest = max_abs(sample(e, points, problem.time->lo + part * duration));
      size = std::isnan(largest) ? HUGE_VAL : std::max(size, factor * largest);
    }
  };
  for (const Expr& e : exact.empty() ? problem.initial : exact) take(e, 1);
  if (!exact.empty()) return size;
  for (const Expr& e : problem.initial_rate) take(e, duration);
  for (const Equation& equation : problem.equations) take(equation.source, duration);
  for (const std::vector<Condition>& side : problem.boundary) {
    for (const Condition& condition : side) take(condition.value, 1);
  }
  return size;
}

class OwnProblemTrials : public Trials {
 public:
  OwnProblemTrials(const Case& spec, const StepRate& rate, const Resolution& resolution)
      : Trials(spec, resolution),
        n_(resolution.n),
        power_(rate.power),
        // No overshoot of a stable scheme is tenfold; but a solution that is fed outgrows its data.
        unstable_size_(rate.physical_growth && spec.exact.empty() ? 1e6 : 10),
        stretches_(!rate.scale_free && !rate.physical_growth && !rate.convective &&
                   obeys_final_time()) {}

  /// Halves or doubles the case's n, which keeps whatever the solver needs it to be a multiple of.
  [[nodiscard]] TrialSize first_size(double number) const override {
    if (stretches_) return {n_, 2 * fewest_trial_steps};
    std::size_t n = n_;
    while (n % 2 == 0 && n / 2 >= fewest_intervals && steps(number, n / 2) >= fewest_trial_steps)
      n /= 2;
    while (n < fewest_intervals || (steps(number, n) < fewest_trial_steps && n < most_intervals))
      n *= 2;
    return {n};
  }
  [[nodiscard]] TrialSize longer(TrialSize size) const override {
    return stretches_ ? TrialSize{size.n, 4 * size.steps} : TrialSize{2 * size.n};
  }
  [[nodiscard]] double lengthening() const override { return stretches_ ? 4 : std::pow(2, power_); }
  [[nodiscard]] double reach() const override { return 20; }

  Trial run(double number, TrialSize size) override {
    if (!stretches_) size.steps = steps(number, size.n);
    const Problem problem = stretches_ ? lasting(number, size) : spec().problem;
    const double bound = unstable_size_ * solution_size(problem, spec().exact);
    if (too_large(size) || size.n > 8 * most_intervals || size.steps < too_few_steps ||
        bound > 1e100) {
      return {TrialOutcome::too_large, number, size};
    }
    std::vector<double> last;
    Trial trial = solve_to_end(problem, size, last);
    if (trial.outcome != TrialOutcome::bounded) return trial;
    if (last.empty() || !(max_abs(last) <= bound)) {
      trial.outcome = TrialOutcome::grew;
    } else if (reference_.empty()) {
      reference_ = last;
      reference_size_ = size;
    }
    return trial;
  }

  /// A solver that picks its own step would seem stable at every number.
  bool follows_dt() override {
    if (stretches_) return true;
    std::vector<double> last;
    solve_to_end(spec().problem, {reference_size_.n, reference_size_.steps / 8 + 1}, last);
    return last != reference_;
  }

 private:
  /// To the problem's own final time.
  [[nodiscard]] std::size_t steps(double number, std::size_t n) const {
    constexpr double beyond_any_budget = 1e12;
    const double count = std::ceil(rate(n) * spec().problem.time->length() / number);
    return static_cast<std::size_t>(count < beyond_any_budget ? count : beyond_any_budget);
  }

  [[nodiscard]] Problem lasting(double number, TrialSize size) const {
    Problem problem = spec().problem;
    problem.time->hi = problem.time->lo + number / rate(size.n) * static_cast<double>(size.steps);
    return problem;
  }

  Trial solve_to_end(const Problem& problem, TrialSize size, std::vector<double>& last) const {
    return solve(problem, size, size.steps, [&](const Frame& frame) {
      last.assign(frame.values.begin(), frame.values.end());
    });
  }

  /// Short runs with the same dt, with the same steps, and with the same final time must all
  /// differ.
  [[nodiscard]] bool obeys_final_time() const {
    std::vector<std::vector<double>> results;
    for (const auto& [number, count] : {std::pair(0.05, 8U), {0.1, 8U}, {0.05, 16U}}) {
      std::vector<double> last;
      const TrialSize size{n_, count};
      if (solve_to_end(lasting(number, size), size, last).outcome != TrialOutcome::bounded ||
          !std::isfinite(max_abs(last)) ||
          std::find(results.begin(), results.end(), last) != results.end()) {
        return false;
      }
      results.push_back(std::move(last));
    }
    return true;
  }

  std::size_t n_;
  double power_;
  double unstable_size_;
  bool stretches_;
  std::vector<double> reference_;
  TrialSize reference_size_;
};

}  // namespace

std::unique_ptr<Trials> own_problem_trials(const Case& spec, const StepRate& rate,
                                           const Resolution& resolution) {
  return std::make_unique<OwnProblemTrials>(spec, rate, resolution);
}

}  // namespace fdverify
