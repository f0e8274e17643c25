#include "stability/rest_state.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/linearise.hpp"

namespace fdverify {

RestState rest_state(const Problem& problem, const Values& point) {
  bool linear = true;
  for (const Equation& equation : problem.equations) {
    for (const analysis::LinearTerm& term : analysis::linearised(equation)) {
      linear = linear && !term.coefficient->has_unknown;
    }
  }
  RestState rest{.problem = problem};
  Substitutions at_rest;
  double largest = 0;
  for (const std::string& name : problem.unknowns) {
    rest.values.push_back(linear ? 0 : point.at(name));
    at_rest[name] = rest.values.back();
    largest = std::max(largest, std::abs(rest.values.back()));
  }
  if (largest > 0) rest.scale = largest;

  const auto frozen = [&](const Expr& e) {
    return rewrite(e, [&](const Expr& node) {
      return node->op == Op::variable && node->name == "t" ? Expr(point.at("t")) : node;
    });
  };
  for (Equation& equation : rest.problem.equations) {
    equation.lhs = frozen(equation.lhs);
    equation.rhs = frozen(equation.rhs);
    equation.source = simplify(substitute(equation.lhs - equation.rhs, at_rest));
  }
  for (std::vector<Condition>& side : rest.problem.boundary) {
    for (Condition& condition : side) {
      condition.alpha = frozen(condition.alpha);
      condition.beta = frozen(condition.beta);
      condition.value = condition.alpha * rest.values[condition.unknown];
    }
  }
  rest.problem.initial.assign(rest.values.begin(), rest.values.end());
  rest.problem.initial_rate.assign(problem.initial_rate.size(), 0.0);
  return rest;
}

Problem with_noise(const RestState& rest) {
  Problem problem = rest.problem;
  // A fast chirp aliases into all modes on any grid. Its steps have no slope, so a start-up that
  // differentiates the data does not magnify it.
  Expr phase = 1.0;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const Expr s = (variable(axis_names[d]) - problem.space[d].lo) / problem.space[d].length();
    phase = phase + (1.0 + static_cast<double>(d) * 0.37) * s;
    phase = phase * (1.0 + 0.61 * s);
  }
  for (std::size_t k = 0; k < problem.initial.size(); ++k) {
    const Expr chirp = make_call("sin", {(7.3e7 + 1.9e6 * static_cast<double>(k)) * phase});
    problem.initial[k] =
        rest.values[k] + noise_size * rest.scale / 1000 * make_call("floor", {1000.0 * chirp});
  }
  return problem;
}

}  // namespace fdverify
