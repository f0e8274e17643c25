// method.formula in two dimensions: any linear formula for a linear scalar equation.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "schemes/plane/schemes.hpp"
#include "schemes/plane/space/objections.hpp"
#include "schemes/plane/space/wide_stencil.hpp"
#include "schemes/stencil/formula/formula.hpp"

namespace fdverify::plane {
namespace {

Mesh formula_mesh(const Problem& problem, const Resolution& resolution,
                  const std::string& formula) {
  constexpr double round_off = 1e-12;
  require_uniform(resolution, "a typed formula has one spacing h, so it");
  const double width = problem.space[0].length(), height = problem.space[1].length();
  // Whatever stands for dy changes with the height.
  Problem taller = problem;
  taller.space[1].hi += height;
  if (std::abs(width - height) > round_off * width &&
      textbook_names(formula, problem) == textbook_names(formula, taller)) {
    throw InputError(fmt::format("the formula has one spacing, so x and y must have the same "
                                 "length, not {} and {}",
                                 width, height),
                     {.key = "problem.y", .hint = "or write it with dx and dy"});
  }
  return {problem, resolution};
}

// The formula's right side, by the time of level n.
Expr formula_source(const Formula& formula, const typed::LinearEquation& equation,
                    const Mesh& mesh) {
  Expr sum;
  for (const typed::SourceTerm& term : place_source(formula, equation, mesh)) {
    Substitutions shift{{"t", variable("t") + term.time * mesh.clock.dt()}};
    for (std::size_t d = 0; d < 2; ++d) {
      if (term.space[d] == 0) continue;
      Expr moved = variable(axis_names[d]) + term.space[d] * mesh.axes[d].h;
      if (mesh.problem->periodic(d)) {
        const Interval& span = mesh.problem->space[d];
        moved = span.lo + make_call("mod", {moved - span.lo, span.length()});
      }
      shift[axis_names[d]] = moved;
    }
    sum = sum + term.coefficient * substitute(equation.source, shift);
  }
  return sum;
}

// The formula on one grid, closed at the walls. A steady one has the new level alone.
//
// The levels that a formula needs before it can step come from the solution's Taylor polynomial,
// which is worked out symbolically and so is as good for a stiff problem as for any other.
class TypedStepper final : public Stepper {
 public:
  TypedStepper(const Problem& problem, const Resolution& resolution, const Method& method)
      : formula_(typed::read_formula(method.formula, problem)),
        equation_(typed::read_linear_equation(problem)),
        mesh_(formula_mesh(problem, resolution, method.formula)) {
    const double start = mesh_.clock.time.lo;
    for (const FormulaTerm& term : formula_.terms) varies_ |= depends_on(term.coefficient, "t");
    stencils_.resize(depth_ + 1);
    assemble(start);
    if (formula_.steady) return;
    levels_.assign(depth_, sample(problem.initial.front(), mesh_.points(), start));
    impose(start, levels_.front());
    if (depth_ == 1) return;
    constexpr int highest_degree = 4;  // each one more makes the expression several times larger
    const int degree = std::max(static_cast<int>(depth_), order_);
    start_ = initial_polynomial(equation_, problem, std::min(degree, highest_degree));
  }

  void advance(std::size_t from, std::size_t count) override {
    for (std::size_t step = from; step < from + count; ++step) {
      if (step + 1 < depth_) {
        const double t = time_of(step + 1);
        next_ = sample(start_, mesh_.points(), t);
        impose(t, next_);
      } else {
        solve(time_of(step), next_);
      }
      std::rotate(levels_.begin(), levels_.end() - 1, levels_.end());
      levels_.front().swap(next_);
    }
  }

  std::vector<std::span<double>> state() override { return {levels_.begin(), levels_.end()}; }
  [[nodiscard]] std::span<const double> values() const override { return levels_.front(); }

 private:
  [[nodiscard]] double time_of(std::size_t step) const {
    return time_at(mesh_.clock.time, mesh_.clock.steps, step);
  }

  void assemble(double t) {
    // Transport takes the lowest degree that keeps its order, as that is more often stable. Any
    // other equation takes one whose error soon hides behind the interior's.
    const GhostDegrees degrees{.plain = equation_.space_order < 2 ? order_ - 1 : order_ + 1,
                               .sloped = std::max(order_, 2)};
    for (std::size_t back = 0; back < stencils_.size(); ++back) {
      const int level = 1 - static_cast<int>(back);
      std::vector<GridTerm> terms;
      for (const FormulaTerm& term : formula_.terms) {
        if (term.time != level) continue;
        terms.push_back(
            {term.space, sample(typed::on_mesh(term.coefficient, mesh_), mesh_.points(), t)});
      }
      walls_.move_to(t + level * mesh_.clock.dt());
      stencils_[back] = close_stencil(terms, mesh_, walls_, walls_.fixed_nodes(), degrees);
    }

    const std::vector<MatrixEntry>& newest = stencils_.front().entries;
    if (newest.empty()) {
      throw InputError("the formula lacks a newest level: all its weights there are zero",
                       {.key = "method.formula"});
    }
    if (std::ranges::any_of(newest, [](const MatrixEntry& e) { return e.row != e.column; })) {
      solver_ = factor_stencil(stencils_.front(), mesh_, walls_.fixed_nodes());
      return;
    }
    solver_.reset();
    diagonal_.assign(mesh_.size(), 0);
    for (const MatrixEntry& entry : newest) diagonal_[entry.row] += entry.value;
  }

  // For the level after that at time t.
  void solve(double t, std::span<double> u) {
    if (varies_) assemble(t);
    source_.evaluate(t, u);
    for (std::size_t back = stencils_.size(); back-- > 0;) {
      const WideStencil& stencil = stencils_[back];
      if (back > 0) stencil.add_product(-1, levels_[back - 1], u);
      if (back > 0 && stencil.links.empty()) continue;
      walls_.move_to(t + (1 - static_cast<double>(back)) * mesh_.clock.dt());
      walls_.add_data(stencil.links, -1, u);
    }
    if (solver_) {
      walls_.impose(u);
      solver_->solve(u);
    } else {
      for (std::size_t i = 0; i < u.size(); ++i) u[i] /= diagonal_[i];
    }
    walls_.impose(u);
  }

  void impose(double t, std::span<double> u) {
    walls_.move_to(t);
    walls_.impose(u);
  }

  Formula formula_;
  typed::LinearEquation equation_;
  Mesh mesh_;
  Walls walls_{*mesh_.problem, mesh_};
  int order_ = typed::order_bound(formula_, mesh_);
  bool varies_ = walls_.ratios_vary();
  GridFunction source_{formula_source(formula_, equation_, mesh_), mesh_.points()};
  std::size_t depth_ = static_cast<std::size_t>(1 - typed::oldest_level(formula_));  // levels read
  std::vector<WideStencil> stencils_;   // of the levels n + 1, n, ...
  std::vector<double> diagonal_;        // of the new level, if it is explicit
  std::optional<SparseSolver> solver_;  // and its factors if not
  std::vector<double> next_ = std::vector<double>(mesh_.size());
  std::vector<std::vector<double>> levels_{next_};  // newest first
  Expr start_;
};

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
  const auto start = [](const Problem& p, const Resolution& resolution, const Method& chosen) {
    return std::make_unique<TypedStepper>(p, resolution, chosen);
  };
  Scheme scheme = typed::formula_scheme(method, problem, typed_objection, start);
  int reach = 0;
  for (const FormulaTerm& term : typed::read_formula(method.formula, problem).terms) {
    if (term.time == 1) reach = std::max({reach, std::abs(term.space[0]), std::abs(term.space[1])});
  }
  scheme.factor_bytes = [reach](const Problem&, double nodes) {
    return SparseSolver::bytes_needed(2, nodes, reach);
  };
  return scheme;
}

}  // namespace fdverify::plane
