#include "analysis/linearise.hpp"

#include <algorithm>

#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

Expr frozen_name(const std::string& name, const Values& point) {
  const auto given = point.find(name);
  return make_parameter(name, given == point.end() ? 1 : given->second);
}

Expr with_coordinates(const Expr& e, const std::function<Expr(const std::string&)>& replacement) {
  return rewrite(e, [&](const Expr& node) {
    const bool coordinate = node->op == Op::variable && contains({"x", "y", "z", "t"}, node->name);
    return coordinate ? replacement(node->name) : node;
  });
}

}  // namespace

std::vector<LinearTerm> linearised(const Equation& equation, const Substitutions& state) {
  const Expr residual = expand_derivatives(equation.lhs - equation.rhs);
  std::vector<LinearTerm> terms;
  for (const Expr& node : post_order({residual})) {
    if (node->op != Op::unknown) continue;
    const Expr c = simplify(substitute(partial_derivative(residual, node), state));
    if (!is_number(c, 0)) terms.push_back({node->name, node->partials, c});
  }
  return terms;
}

bool has_constant_coefficients(const Equation& equation) {
  const std::vector<LinearTerm> terms = linearised(equation);
  return std::all_of(terms.begin(), terms.end(), [](const LinearTerm& term) {
    return constant_value(term.coefficient).has_value();
  });
}

Expr frozen_at(const Expr& e, const Values& point) {
  return with_coordinates(e, [&](const std::string& name) { return frozen_name(name, point); });
}

Equation frozen_at(Equation equation, const Values& point) {
  const auto value = [&](const std::string& name) { return frozen_name(name, point)->value; };
  equation.lhs = with_coordinates(equation.lhs, value);
  equation.rhs = with_coordinates(equation.rhs, value);
  return equation;
}

std::vector<LinearTerm> frozen_terms(const Equation& equation, const std::string& unknown,
                                     const Values& point) {
  // The coordinates go by other names while dx(...) is worked out, so that they count as constants.
  Substitutions state{{unknown, frozen_name(unknown, point)}};
  const auto hidden = [&](const std::string& name) {
    state[name + "'"] = frozen_name(name, point);
    return variable(name + "'");
  };
  const Equation held{.lhs = with_coordinates(equation.lhs, hidden),
                      .rhs = with_coordinates(equation.rhs, hidden)};
  std::vector<LinearTerm> terms = linearised(held, state);
  std::erase_if(terms, [](const LinearTerm& term) { return evaluate(term.coefficient) == 0; });
  return terms;
}

}  // namespace fdverify::analysis
