#include "schemes/classical/typed/linear_equation.hpp"

#include <algorithm>

#include "expr/node.hpp"
#include "expr/terms.hpp"
#include "schemes/classical/equation.hpp"

namespace fdverify::classical {

Expr LinearEquation::coefficient(int in_t, int in_x) const {
  const auto found = coefficients.find({in_t, in_x});
  return found == coefficients.end() ? Expr() : found->second;
}

LinearEquation read_linear_equation(const Problem& problem) {
  const Equation& written = problem.equations[0];
  LinearEquation equation{.source = written.source};
  for (const auto& [c, atom] : split_terms(expand_derivatives(written.lhs - written.rhs))) {
    if (vanishes(c)) continue;
    if (!atom->has_unknown) {
      equation.source = equation.source - c * atom;
    } else if (atom->op == Op::unknown) {
      const int in_x = atom->partials[0];
      const int in_t = atom->partials[3];
      equation.coefficients[{in_t, in_x}] = c;
      equation.time_order = std::max(equation.time_order, in_t);
      equation.space_order = std::max(equation.space_order, in_x);
      equation.mixed = equation.mixed || (in_x > 0 && in_t > 0);
    } else {
      equation.nonlinear = to_string(atom);
    }
  }
  return equation;
}

Expr central_initial_rate(const LinearEquation& equation, const Problem& problem, double dt,
                          int order) {
  const Substitutions at_start{{"t", problem.time->lo}};
  const Expr u = substitute(problem.initial.at(0), at_start);
  const Expr rate =
      problem.initial_rate.empty() ? Expr() : substitute(problem.initial_rate[0], at_start);
  if (order <= 2 || equation.mixed) return rate;

  // The difference is u_t + dt^2/6 u_ttt. The equation gives u_tt, and its derivative u_ttt, on a
  // function that has the lower derivatives right.
  const auto acceleration = [&](const Expr& v) {
    Expr sum = equation.source;
    for (const auto& [orders, c] : equation.coefficients) {
      if (orders.first == 2) continue;
      Expr derivative = orders.first == 1 ? differentiate(v, "t") : v;
      for (int k = 0; k < orders.second; ++k) derivative = differentiate(derivative, "x");
      sum = sum - c * derivative;
    }
    return sum / equation.coefficient(2, 0);
  };
  const Expr since = variable("t") - problem.time->lo;
  const Expr line = u + since * rate;
  const Expr parabola = line + since * since / 2 * substitute(acceleration(line), at_start);
  return rate + dt * dt / 6 * substitute(differentiate(acceleration(parabola), "t"), at_start);
}

}  // namespace fdverify::classical
