#include "schemes/plane/space/objections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/expression.hpp"

namespace fdverify::plane {
namespace {

std::optional<Objection> term_objection(const Pde& equation, const ProblemClass& solved,
                                        const std::string& u) {
  const auto in_time = [&](int order) { return make_unknown(u, {0, 0, 0, order}); };
  for (const PdeTerm& term : equation.terms) {
    if (is_linear_in_space(term) || is_pointwise_nonlinear(term)) continue;
    if (term.kind == TermKind::rate && term.linear()) continue;
    const Expr& atom = term.written.atom;
    const bool nested = solved.nonlinear && atom->op == Op::derivative;
    return no_such_term(atom) +
           (nested ? " (it takes nonlinear terms only outside dx and dy)" : "");
  }
  if (equation.time_order() > solved.time_derivatives) {
    return no_such_term(in_time(equation.time_order()));
  }
  if (equation.time_order() < solved.time_derivatives) {
    return "it needs a term in " + to_string(in_time(solved.time_derivatives));
  }
  const auto nonlinear = std::ranges::find_if(equation.terms, is_pointwise_nonlinear);
  if (!solved.nonlinear && nonlinear != equation.terms.end()) {
    return no_such_term(nonlinear->written.atom);
  }
  for (const PdeTerm& term : linear_terms(equation)) {
    if (solved.takes == nullptr || solved.takes(term)) continue;
    const auto& [coefficient, atom] = term.written;
    return no_such_term(coefficient->has_variable ? simplify(-coefficient * atom) : atom);
  }
  return std::nullopt;
}

// Without a condition, a second derivative across the side has no value there.
std::optional<Objection> outflow_objection(const Problem& problem, const Pde& equation) {
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    if (problem.condition(side).kind != BoundaryKind::outflow) continue;
    const auto needs_condition = [&](const PdeTerm& term) {
      return term.order() == 2 && term.along(side / 2);
    };
    if (equation.time_order() != 1 ||
        std::ranges::any_of(linear_terms(equation), needs_condition)) {
      return fmt::format("it needs a condition on the {} side, and outflow gives none",
                         side_names.at(side));
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Objection> class_objection(const Problem& problem, std::size_t dimension,
                                         bool steady) {
  if (auto why = system_objection(problem)) return why;
  if (problem.dimension() != dimension) {
    return other_class(
        fmt::format("it is for {}D problems, and this one is {}D", dimension, problem.dimension()));
  }
  return time_objection(problem, steady);
}

std::optional<Objection> boundary_objection(const Problem& problem,
                                            std::initializer_list<BoundaryKind> kinds) {
  constexpr std::array kind_names{"Dirichlet", "Neumann", "Robin", "periodic", "outflow"};
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    if (problem.boundary[side].size() > 1) {
      return fmt::format("it takes one condition on the {} side, not {}", side_names.at(side),
                         problem.boundary[side].size());
    }
    const BoundaryKind kind = problem.condition(side).kind;
    if (std::ranges::find(kinds, kind) == kinds.end()) {
      return fmt::format("it has no closure for the {} condition on the {} side",
                         kind_names.at(static_cast<std::size_t>(kind)), side_names.at(side));
    }
  }
  return std::nullopt;
}

std::optional<Objection> objection(const Problem& problem, const ProblemClass& solved) {
  using enum BoundaryKind;
  if (auto why = class_objection(problem, solved.dimension, solved.time_derivatives == 0))
    return why;
  const Pde equation = read_equation(problem);
  if (auto why = term_objection(equation, solved, problem.unknowns.front())) return why;
  if (auto why = boundary_objection(problem, {dirichlet, neumann, robin, periodic, outflow})) {
    return why;
  }
  return outflow_objection(problem, equation);
}

}  // namespace fdverify::plane
