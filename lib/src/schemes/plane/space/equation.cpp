#include "schemes/plane/space/equation.hpp"

#include <algorithm>

#include "fdverify/internal/expression.hpp"

namespace fdverify::plane {
namespace {

constexpr Partials first_in_time{0, 0, 0, 1};
constexpr Partials second_in_time{0, 0, 0, 2};

bool is_partial(const Expr& atom, const Partials& partials) {
  return atom->op == Op::unknown && atom->partials == partials;
}

bool is_pointwise(const Expr& atom) {
  return std::ranges::all_of(post_order({atom}), [](const Expr& e) {
    return e->op != Op::derivative && (e->op != Op::unknown || derivative_term(e));
  });
}

class EquationReader {
 public:
  explicit EquationReader(const Equation& equation) {
    equation_.source = equation.source;
    add_all(1, equation.lhs - equation.rhs);
  }

  PlaneEquation finish() && {
    equation_.time_derivatives = !is_number(inertia_, 0)         ? 2
                                 : !is_number(equation_.rate, 0) ? 1
                                                                 : 0;
    if (equation_.time_derivatives == 0) return std::move(equation_);
    const Expr leading = equation_.time_derivatives == 2 ? inertia_ : equation_.rate;
    equation_.rate = equation_.rate / leading;
    equation_.source = equation_.source / leading;
    for (SpaceTerm& term : equation_.terms) term.outer = term.outer / leading;
    for (Term& term : equation_.nonlinear) term.coefficient = term.coefficient / leading;
    return std::move(equation_);
  }

 private:
  void add_all(const Expr& factor, const Expr& e) {
    for (const auto& [coefficient, atom] : split_terms(e)) add(factor * coefficient, atom);
  }

  // The term stands on the left side.
  void add(const Expr& coefficient, const Expr& atom) {
    if (constant_value(coefficient) == 0.0) return;
    if (!atom->has_unknown) {
      equation_.source = equation_.source - coefficient * atom;
    } else if (is_partial(atom, first_in_time)) {
      equation_.rate = equation_.rate + coefficient;
    } else if (is_partial(atom, second_in_time)) {
      inertia_ = inertia_ + coefficient;
    } else if (std::optional<SpaceTerm> term = derivative_term(atom)) {
      term->outer = -coefficient;
      equation_.terms.push_back(*term);
    } else if (atom->op == Op::derivative) {
      for (const Term& inside : split_terms(atom->args[0])) add_flux(coefficient, atom, inside);
    } else if (is_pointwise(atom)) {
      equation_.nonlinear.push_back({-coefficient, atom});
    } else {
      equation_.foreign.push_back(atom);
    }
  }

  // One term of the flux inside dx(...). Its form is kept wherever the form makes a difference.
  void add_flux(const Expr& coefficient, const Expr& whole, const Term& inside) {
    const std::string& name = whole->name;
    const bool plain = inside.atom->op == Op::unknown || !inside.atom->has_unknown;
    if (plain &&
        (name == "t" || !inside.atom->has_unknown || !depends_on(inside.coefficient, name))) {
      add_all(coefficient, differentiate(inside.coefficient * inside.atom, name));
      return;
    }
    const std::optional<SpaceTerm> term = derivative_term(inside.atom);
    if (!term || term->order() > 1 || name == "z") {
      equation_.foreign.push_back(whole);
      return;
    }
    equation_.terms.push_back({.outer = -coefficient,
                               .by = name == "x" ? 0U : 1U,
                               .inner = inside.coefficient,
                               .of = term->of,
                               .atom = whole});
  }

  PlaneEquation equation_;
  Expr inertia_;
};

}  // namespace

PlaneEquation read_equation(const Problem& problem) {
  return EquationReader(problem.equations.front()).finish();
}

std::optional<SpaceTerm> derivative_term(const Expr& atom) {
  if (atom->op != Op::unknown) return std::nullopt;
  const auto [x, y, z, t] = atom->partials;
  if (z + t > 0 || x + y > 2) return std::nullopt;
  SpaceTerm term{.atom = atom};
  if (x + y > 0) term.of = y > 0 ? 1U : 0U;
  if (x + y > 1) term.by = x > 0 ? 0U : 1U;
  return term;
}

Expr nonlinear_sum(const PlaneEquation& equation) {
  Expr sum;
  for (const Term& term : equation.nonlinear) sum = sum + term.coefficient * term.atom;
  return sum;
}

std::vector<SpaceTerm> nonlinear_arguments(const PlaneEquation& equation) {
  std::vector<SpaceTerm> arguments;
  for (const Expr& e : post_order({nonlinear_sum(equation)})) {
    if (const std::optional<SpaceTerm> term = derivative_term(e)) arguments.push_back(*term);
  }
  return arguments;
}

bool is_helmholtz_term(const SpaceTerm& term) {
  return term.by == term.of && constant_value(term.outer * term.inner);
}

std::optional<Helmholtz> as_helmholtz(const PlaneEquation& equation) {
  if (!equation.nonlinear.empty() || !std::ranges::all_of(equation.terms, is_helmholtz_term)) {
    return std::nullopt;
  }
  Helmholtz sum;
  for (const SpaceTerm& term : equation.terms) {
    (term.along(0) ? sum.xx : term.along(1) ? sum.yy : sum.u) += evaluate(term.outer * term.inner);
  }
  return sum;
}

}  // namespace fdverify::plane
