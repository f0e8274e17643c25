#include <algorithm>
#include <cmath>

#include "expr/build.hpp"
#include "problem/pde.hpp"
#include "schemes/stencil/formula/formula.hpp"

namespace fdverify::typed {

Expr LinearEquation::coefficient(const Partials& partials) const {
  const auto found = coefficients.find(partials);
  return found == coefficients.end() ? Expr() : found->second;
}

LinearEquation read_linear_equation(const Problem& problem) {
  const Pde pde = recognise(problem.equations[0], WorkOut::all);
  LinearEquation equation{.source = pde.source};
  for (const PdeTerm& term : pde.terms) {
    const Expr& atom = term.written.atom;
    if (!term.linear()) {
      equation.nonlinear = to_string(atom);
      continue;
    }
    const auto [in_x, in_y, in_z, in_t] = atom->partials;
    const int in_space = in_x + in_y + in_z;
    equation.coefficients[atom->partials] = -term.outer;
    equation.time_order = std::max(equation.time_order, in_t);
    if (in_space > equation.space_order) equation.leading = {in_x, in_y, in_z, 0};
    equation.space_order = std::max(equation.space_order, in_space);
    equation.mixed = equation.mixed || (in_space > 0 && in_t > 0);
  }
  return equation;
}

// What the equation misses on the polynomial so far, differentiated often enough, is the next term.
Expr initial_polynomial(const LinearEquation& equation, const Problem& problem, int degree) {
  const Substitutions at_start{{"t", problem.time->lo}};
  const Expr since = variable("t") - problem.time->lo;
  const int m = equation.time_order;
  Expr u = substitute(problem.initial.at(0), at_start);
  if (m == 2 && !problem.initial_rate.empty()) {
    u = u + since * substitute(problem.initial_rate[0], at_start);
  }
  for (int k = m; k <= degree; ++k) {
    Expr missed = equation.source;
    for (const auto& [partials, c] : equation.coefficients) {
      missed = missed - c * derivative_of(u, partials);
    }
    const Expr next =
        derivative_of(missed, {0, 0, 0, k - m}) / equation.coefficient(equation.highest_in_time());
    u = u + pow(since, k) / std::tgamma(k + 1) * substitute(next, at_start);
  }
  return u;
}

// The difference is u_t + dt^2/6 u_ttt.
Expr central_initial_rate(const LinearEquation& equation, const Problem& problem, double dt,
                          int order) {
  const Expr u = initial_polynomial(equation, problem, order <= 2 || equation.mixed ? 1 : 3);
  return substitute(differentiate(u, "t") + dt * dt / 6 * derivative_of(u, {0, 0, 0, 3}),
                    {{"t", problem.time->lo}});
}

}  // namespace fdverify::typed
