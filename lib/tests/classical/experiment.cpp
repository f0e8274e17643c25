#include "classical/experiment.hpp"

#include <cmath>
#include <limits>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify::test {
namespace {

class Recorder final : public Observer {
 public:
  Recorder(const std::vector<Expr>& exact, bool every_level)
      : exact_(exact), every_level_(every_level) {}

  [[nodiscard]] std::size_t next_wanted(std::size_t step) const override {
    return every_level_ ? step + 1 : std::numeric_limits<std::size_t>::max();
  }

  void observe(const Frame& frame) override {
    const Points& points = *frame.points;
    std::vector<double> exact(points.size());
    if (!exact_.empty()) {
      if (!function_) function_.emplace(exact_[0], points);
      function_->evaluate(frame.t, exact);
    }
    run.step = frame.step;
    run.x.assign(points.axis(0).begin(), points.axis(0).end());
    run.u.assign(frame.values.begin(), frame.values.end());
    run.integral = run.l1 = run.l2 = 0;
    for (std::size_t j = 0; j < points.size(); ++j) {
      const double error = run.u[j] - exact[j];
      run.integral += points.weight(j) * run.u[j];
      run.l1 += points.weight(j) * std::abs(error);
      run.l2 += points.weight(j) * error * error;
    }
    run.l2 = std::sqrt(run.l2);
    run.max = distance(run.u, exact);
    if (!(run.max <= run.max_ever)) run.max_ever = run.max;
  }

  Run run;

 private:
  const std::vector<Expr>& exact_;
  bool every_level_;
  std::optional<GridFunction> function_;
};

}  // namespace

PosedProblem Experiment::posed() const {
  ProblemText text{.equations = {equation},
                   .parameters = parameters,
                   .space = {x},
                   .boundary = {{"left", {left}}, {"right", {right}}}};
  if (!t_end.empty()) text.time = {{"0", t_end}};
  if (!exact.empty()) text.exact = {{"", exact}};
  if (!initial.empty()) text.initial = {{"", initial}};
  return pose(text);
}

Run Experiment::run(std::size_t n) const {
  const auto [problem, solution] = posed();
  Resolution resolution = resolution_with_steps(problem, n, problem.time ? 1 : 0);
  if (problem.time) {
    const Expr step = parse_expression(dt, {.variables = {"h"}});
    resolution = resolution_with_dt(problem, n, evaluate(step, {{"h", resolution.h}}));
  }
  if (!map.empty()) resolution.map = parse_expression(map, {.variables = {"s"}});
  Recorder recorder(solution, every_level);
  recorder.run.summary = make_solver(method, problem)->solve(problem, resolution, recorder);
  return recorder.run;
}

double Experiment::order(std::size_t n) const { return std::log2(run(n).max / run(2 * n).max); }

std::string Experiment::refusal(std::size_t n) const {
  try {
    static_cast<void>(run(n));
  } catch (const InputError& error) {
    return error.place().key + ": " + error.what();
  }
  return "accepted";
}

std::string Experiment::label() const {
  std::string text = method.scheme + method.formula.substr(0, 90) + " for " + equation;
  for (const auto* table : {&parameters, &method.options}) {
    for (const auto& [key, value] : *table) text.append(", ").append(key).append("=").append(value);
  }
  return text + ", " + left + " | " + right + ", dt=" + dt + (map.empty() ? "" : ", stretched");
}

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = 0;
  for (std::size_t j = 0; j < a.size(); ++j) {
    const double gap = std::abs(a[j] - b.at(j));
    if (std::isnan(gap)) return gap;
    largest = std::max(largest, gap);
  }
  return largest;
}

}  // namespace fdverify::test
