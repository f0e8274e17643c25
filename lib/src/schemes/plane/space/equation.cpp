#include "schemes/plane/space/equation.hpp"

#include <algorithm>
#include <functional>

namespace fdverify::plane {

Pde read_equation(const Problem& problem) {
  Pde pde = recognise(problem.equations.front(), WorkOut::uniform);
  if (pde.time_order() == 0) {
    std::erase_if(pde.terms, [](const PdeTerm& term) {  // such terms have cancelled
      return term.kind == TermKind::rate && term.linear();
    });
    return pde;
  }
  pde.source = pde.source / pde.mass;
  for (PdeTerm& term : pde.terms) {
    term.outer = term.outer / pde.mass;
    term.written.coefficient = term.written.coefficient / pde.mass;
  }
  pde.mass = 1.0;
  return pde;
}

bool is_linear_in_space(const PdeTerm& term) {
  return term.linear() && term.kind != TermKind::rate && term.kind != TermKind::other &&
         !term.along(2);
}

std::vector<PdeTerm> linear_terms(const Pde& equation) {
  std::vector<PdeTerm> terms = equation.terms;
  std::erase_if(terms, std::not_fn(is_linear_in_space));
  return terms;
}

bool is_pointwise_nonlinear(const PdeTerm& term) {
  return !term.linear() && std::ranges::all_of(post_order({term.written.atom}), [](const Expr& e) {
    const auto [x, y, z, t] = e->partials;
    return e->op != Op::derivative && x + y <= 2 && z + t == 0;
  });
}

Expr nonlinear_sum(const Pde& equation) {
  Expr sum;
  for (const PdeTerm& term : equation.terms) {
    if (is_pointwise_nonlinear(term)) sum = sum + term.written.coefficient * term.written.atom;
  }
  return sum;
}

std::vector<PdeTerm> nonlinear_arguments(const Pde& equation) {
  std::vector<PdeTerm> arguments;
  for (const Expr& e : post_order({nonlinear_sum(equation)})) {
    if (e->op == Op::unknown)
      arguments.push_back(recognise({.rhs = e}, WorkOut::none).terms.front());
  }
  return arguments;
}

Expr damping_of(const Pde& equation) {
  Expr sum;
  for (const PdeTerm& term : equation.terms) {
    if (term.kind == TermKind::rate && term.operand->partials.back() == 1) sum = sum - term.outer;
  }
  return sum;
}

bool is_helmholtz_term(const PdeTerm& term) {
  return is_linear_in_space(term) && term.by == term.of && constant_value(term.outer * term.inner);
}

std::optional<Helmholtz> as_helmholtz(const Pde& equation) {
  if (!std::ranges::all_of(equation.terms, is_helmholtz_term)) return std::nullopt;
  Helmholtz sum;
  for (const PdeTerm& term : equation.terms) {
    (term.along(0) ? sum.xx : term.along(1) ? sum.yy : sum.u) += evaluate(term.outer * term.inner);
  }
  return sum;
}

}  // namespace fdverify::plane
