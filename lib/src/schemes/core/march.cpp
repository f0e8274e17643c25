// A scheme behind the Solver seam: the loop that steps, delivers frames and stops at a blow-up.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "fdverify/internal/schemes.hpp"

namespace fdverify {
namespace {

/// A scalar equation that every constant solves, without a Robin wall to feed it, stays within a
/// modest multiple of its data. Any other may truly grow like an exponential.
bool bounded_by_data(const Problem& problem) {
  if (problem.unknowns.size() != 1) return false;
  for (const Condition& condition : problem.boundary | std::views::join) {
    if (condition.kind == BoundaryKind::robin) return false;
  }
  const Equation& equation = problem.equations[0];
  const Expr residual =
      substitute(equation.lhs - equation.rhs, {{problem.unknowns[0], variable("constant")}});
  return is_number(simplify(residual), 0);
}

/// The largest boundary value or accumulated source up to time t.
double data_size(const Problem& problem, const Points& points, double t) {
  constexpr std::size_t times = 32;
  double size = 0;
  const auto include = [&](const Expr& e, double factor) {
    GridFunction f(e, points);
    if (f.is_zero()) return;
    std::vector<double> values(points.size());
    for (std::size_t k = f.is_steady() ? times : 0; k <= times; ++k) {
      f.evaluate(time_at({problem.time->lo, t}, times, k), values);
      size = std::max(size, factor * max_abs(values));
    }
  };
  for (const Equation& equation : problem.equations) include(equation.source, t - problem.time->lo);
  for (const Condition& side : problem.boundary | std::views::join) include(side.value, 1);
  return size;
}

/// Steps between looks at the solution's size. Early on and on small grids they are few, so that a
/// blow-up is caught while it is finite; later they are many, so that kernels can tile in time.
std::size_t steps_between_looks(std::size_t step, std::size_t nodes) {
  constexpr std::size_t large_grid = 4096;
  constexpr std::size_t tile = 8;  // steps left over from a tile each cost a pass through memory
  if (step == 0) return 1;
  return nodes < large_grid ? std::clamp<std::size_t>(step, tile, 64)
                            : std::clamp<std::size_t>(step / tile * tile, tile, 1024);
}

RunSummary march(Stepper& stepper, const Problem& problem, const Resolution& resolution,
                 const Points& points, Observer& observer) {
  double scale = 0;  // the largest size that the first levels and the data account for
  double margin = 1e12;
  const auto blown_up = [&](double size, double t) {
    if (!std::isfinite(size)) return true;
    if (size <= margin * scale) return false;
    // Only a run that looks lost pays for this closer look.
    if (!bounded_by_data(problem)) margin = 1e150;
    scale = std::max(scale, data_size(problem, points, t));
    return size > margin * scale;
  };
  std::size_t wanted = 0;
  std::size_t look = 0;
  for (std::size_t step = 0;;) {
    const double t = time_at(*problem.time, resolution.steps, step);
    const Frame frame{.step = step, .t = t, .points = &points, .values = stepper.values()};
    if (step == look) {
      const double size = max_abs(frame.values);
      if (step <= 1) scale = std::max(scale, size);
      if (blown_up(size, t)) {
        observer.observe(frame);
        if (std::string failure = stepper.failure(); !failure.empty()) {
          return {.status = RunStatus::blew_up, .message = std::move(failure)};
        }
        const std::string state =
            std::isfinite(size) ? fmt::format("reached {:.3g}", size) : "was not finite";
        return {.status = RunStatus::blew_up,
                .message = fmt::format("the solution {} at step {} of {} (t = {:.6g})", state, step,
                                       resolution.steps, t)};
      }
      look = std::min(resolution.steps, step + steps_between_looks(step, points.size()));
    }
    if (step == wanted) {
      observer.observe(frame);
      if (step == resolution.steps) return {.status = RunStatus::finished};
      wanted = std::clamp(observer.next_wanted(step), step + 1, resolution.steps);
    }
    const std::size_t next = std::min(wanted, look);
    stepper.advance(step, next - step);
    step = next;
  }
}

class BuiltInSolver final : public Solver {
 public:
  explicit BuiltInSolver(ChosenScheme chosen) : chosen_(std::move(chosen)) {}

  RunSummary solve(const Problem& problem, const Resolution& resolution,
                   Observer& observer) const override {
    const Scheme& scheme = chosen_.scheme;
    if (const auto objection = objection_to(scheme, problem)) {
      throw InputError(
          fmt::format("'{}' cannot solve this problem: {}", scheme.name, objection->reason),
          {.key = "method"});
    }
    const Points points = grid_points(problem, resolution);
    if (problem.time) {
      return march(*scheme.start(problem, resolution, chosen_.method), problem, resolution, points,
                   observer);
    }
    const std::vector<double> values = scheme.steady(problem, resolution, chosen_.method);
    observer.observe({.points = &points, .values = values});
    return {.status = RunStatus::finished};
  }

  [[nodiscard]] bool streams() const override { return true; }
  [[nodiscard]] bool reads_problem() const override { return true; }

 private:
  ChosenScheme chosen_;
};

}  // namespace

std::shared_ptr<const Solver> make_solver(ChosenScheme chosen) {
  return std::make_shared<BuiltInSolver>(std::move(chosen));
}

}  // namespace fdverify
