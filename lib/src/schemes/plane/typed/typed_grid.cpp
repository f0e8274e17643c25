#include "schemes/plane/typed/typed_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "schemes/stencil/formula/reading.hpp"

namespace fdverify::plane {
namespace {

Mesh square_mesh(const Problem& problem, const Resolution& resolution) {
  constexpr double round_off = 1e-12;
  require_uniform(resolution, "a typed formula has one spacing h, so it");
  const double width = problem.space[0].length(), height = problem.space[1].length();
  if (std::abs(width - height) > round_off * width) {
    throw InputError(fmt::format("a typed formula has one spacing h, so x and y must have the same "
                                 "length, not {} and {}",
                                 width, height),
                     {.key = "problem.y"});
  }
  return {problem, resolution};
}

// The source terms that the formula shows, or else those that keep its order.
Expr formula_source(const Formula& formula, const typed::LinearEquation& equation,
                    const typed::Spacing& spacing) {
  std::vector<typed::SourceTerm> terms;
  terms.reserve(formula.source_terms.size());
  for (const FormulaTerm& term : formula.source_terms) {
    terms.push_back(
        {term.space, static_cast<double>(term.time), on_mesh(term.coefficient, spacing)});
  }
  if (terms.empty()) terms = place_source(formula, equation, spacing);
  Expr sum;
  for (const typed::SourceTerm& term : terms) {
    Substitutions shift{{"t", variable("t") + term.time * spacing.dt}};
    for (std::size_t d = 0; d < 2; ++d) {
      if (term.space[d] == 0) continue;
      Expr moved = variable(axis_names[d]) + term.space[d] * spacing.h;
      if (spacing.problem->periodic(d)) {
        const Interval& span = spacing.problem->space[d];
        moved = span.lo + make_call("mod", {moved - span.lo, span.length()});
      }
      shift[axis_names[d]] = moved;
    }
    sum = sum + term.coefficient * substitute(equation.source, shift);
  }
  return sum;
}

}  // namespace

TypedGrid::TypedGrid(const Problem& problem, const Resolution& resolution, const Method& method)
    : formula_(typed::read_formula(method.formula, problem)),
      equation_(typed::read_linear_equation(problem)),
      spacing_{&problem, resolution.h, resolution.dt},
      mesh_(square_mesh(problem, resolution)),
      walls_(problem, mesh_),
      order_(order_bound(formula_, spacing_)),
      varies_(walls_.ratios_vary() ||
              std::ranges::any_of(
                  formula_.terms,
                  [](const FormulaTerm& term) { return depends_on(term.coefficient, "t"); })),
      source_(formula_source(formula_, equation_, spacing_), mesh_.points()),
      stencils_(static_cast<std::size_t>(2 - typed::oldest_level(formula_))) {
  assemble(problem.time ? problem.time->lo : 0);
}

void TypedGrid::assemble(double t) {
  // Transport takes the lowest degree that keeps its order, as that is more often stable. Any other
  // equation takes one whose error soon hides behind the interior's.
  const GhostDegrees degrees{.plain = equation_.space_order < 2 ? order_ - 1 : order_ + 1,
                             .sloped = std::max(order_, 2)};
  for (std::size_t back = 0; back < stencils_.size(); ++back) {
    const int level = 1 - static_cast<int>(back);
    std::vector<GridTerm> terms;
    for (const FormulaTerm& term : formula_.terms) {
      if (term.time != level) continue;
      terms.push_back({term.space, sample(on_mesh(term.coefficient, spacing_), mesh_.points(), t)});
    }
    walls_.move_to(t + level * spacing_.dt);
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

void TypedGrid::solve(double t, std::span<const std::vector<double>> earlier, std::span<double> u) {
  if (varies_) assemble(t);
  source_.evaluate(t, u);
  for (std::size_t back = stencils_.size(); back-- > 0;) {
    const WideStencil& stencil = stencils_[back];
    if (back > 0) stencil.add_product(-1, earlier[back - 1], u);
    if (back > 0 && stencil.links.empty()) continue;
    walls_.move_to(t + (1 - static_cast<double>(back)) * spacing_.dt);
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

void TypedGrid::impose(double t, std::span<double> u) {
  walls_.move_to(t);
  walls_.impose(u);
}

}  // namespace fdverify::plane
