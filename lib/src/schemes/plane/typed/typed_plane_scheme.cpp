// method.formula in two dimensions: any linear formula for a linear scalar equation.

#include <algorithm>

#include "schemes/plane/schemes.hpp"
#include "schemes/plane/space/objections.hpp"
#include "schemes/plane/typed/typed_grid.hpp"
#include "schemes/stencil/formula/reading.hpp"

namespace fdverify::plane {
namespace {

// The levels that a formula needs before it can step come from the solution's Taylor polynomial,
// which is worked out symbolically and so is as good for a stiff problem as for any other.
class TypedStepper final : public Stepper {
 public:
  TypedStepper(const Problem& problem, const Resolution& resolution, const Method& method)
      : grid_(problem, resolution, method),
        time_(*problem.time),
        steps_(resolution.steps),
        levels_(grid_.depth(), sample(problem.initial.front(), grid_.mesh().points(), time_.lo)),
        next_(grid_.mesh().size()) {
    grid_.impose(time_.lo, levels_.front());
    if (grid_.depth() == 1) return;
    constexpr int highest_degree = 4;  // each one more makes the expression several times larger
    const int degree = std::max(static_cast<int>(grid_.depth()), grid_.order());
    start_ = initial_polynomial(grid_.equation(), problem, std::min(degree, highest_degree));
  }

  void advance(std::size_t from, std::size_t count) override {
    for (std::size_t step = from; step < from + count; ++step) {
      if (step + 1 < grid_.depth()) {
        const double t = time_at(time_, steps_, step + 1);
        next_ = sample(start_, grid_.mesh().points(), t);
        grid_.impose(t, next_);
      } else {
        grid_.solve(time_at(time_, steps_, step), levels_, next_);
      }
      std::rotate(levels_.begin(), levels_.end() - 1, levels_.end());
      levels_.front().swap(next_);
    }
  }

  std::vector<std::span<double>> state() override { return {levels_.begin(), levels_.end()}; }
  [[nodiscard]] std::span<const double> values() const override { return levels_.front(); }

 private:
  TypedGrid grid_;
  Interval time_;
  std::size_t steps_;
  std::vector<std::vector<double>> levels_;  // newest first
  std::vector<double> next_;
  Expr start_;
};

std::vector<double> solve_typed(const Problem& problem, const Resolution& resolution,
                                const Method& method) {
  TypedGrid grid(problem, resolution, method);
  std::vector<double> u(grid.mesh().size());
  grid.solve(0, {}, u);
  return u;
}

std::optional<Objection> typed_wall_objection(const typed::LinearEquation& equation,
                                              const Problem& problem) {
  using enum BoundaryKind;
  const bool transport = equation.time_order == 1 && equation.space_order < 2;
  if (auto why = transport ? boundary_objection(problem, {dirichlet, periodic, outflow})
                           : boundary_objection(problem, {dirichlet, neumann, robin, periodic})) {
    return why;
  }
  if (equation.space_order > 2 && !(problem.periodic(0) && problem.periodic(1))) {
    return "derivatives past the second in space need periodic sides";
  }
  const auto holds_u = [](const std::vector<Condition>& side) {
    return side.front().kind == dirichlet || side.front().kind == robin;
  };
  if (equation.time_order == 0 && !equation.coefficients.contains({}) &&
      std::ranges::none_of(problem.boundary, holds_u)) {
    return "Neumann or periodic sides all round leave a constant free, which a formula cannot fix";
  }
  return std::nullopt;
}

std::optional<Objection> typed_objection(const Formula& formula, const Problem& problem) {
  if (auto why = class_objection(problem, 2, !problem.time)) return why;
  const typed::LinearEquation equation = typed::read_linear_equation(problem);
  if (auto why = mismatch(formula, equation, problem)) return why;
  if (equation.mixed && typed::oldest_level(formula) < 0) {
    return "in 2D it cannot start three levels with a mixed derivative in space and time";
  }
  return typed_wall_objection(equation, problem);
}

}  // namespace

Scheme typed_scheme(const Method& method, const Problem& problem) {
  const Formula formula = typed::read_formula(method.formula, problem);
  Scheme scheme = typed::formula_scheme(method, problem);
  scheme.objection = [formula](const Problem& p) { return typed_objection(formula, p); };
  if (formula.steady) {
    scheme.steady = solve_typed;
  } else {
    scheme.start = [](const Problem& p, const Resolution& resolution, const Method& chosen) {
      return std::make_unique<TypedStepper>(p, resolution, chosen);
    };
  }
  return scheme;
}

}  // namespace fdverify::plane
