#include "schemes/core/blow_up.hpp"

#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"

namespace fdverify {
namespace {

/// A scalar equation that every constant solves, without a Robin wall to feed it, stays within a
/// modest multiple of its data. Any other may truly grow like an exponential.
bool bounded_by_data(const Problem& problem) {
  if (problem.unknowns.size() != 1) return false;
  for (const std::vector<Condition>& side : problem.boundary) {
    for (const Condition& condition : side) {
      if (condition.kind == BoundaryKind::robin) return false;
    }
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
  for (const std::vector<Condition>& side : problem.boundary) {
    for (const Condition& condition : side) include(condition.value, 1);
  }
  return size;
}

}  // namespace

void BlowUpWatch::allow(double size) { scale_ = std::max(scale_, size); }

bool BlowUpWatch::blown_up(double size, double t) {
  if (!std::isfinite(size)) return true;
  if (size <= margin_ * scale_) return false;
  // Only a run that looks lost pays for this closer look.
  if (!bounded_by_data(problem_)) margin_ = 1e150;
  allow(data_size(problem_, points_, t));
  return size > margin_ * scale_;
}

}  // namespace fdverify
