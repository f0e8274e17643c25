#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/limit.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"
#include "problem/boundary.hpp"
#include "problem/scope.hpp"

namespace fdverify {
namespace {

Interval read_interval(const std::array<std::string, 2>& ends, const std::string& name,
                       const Values& parameters) {
  const std::string key = "problem." + name;
  const auto end = [&](std::size_t k) {
    return at_key(item_key(key, k), [&] {
      return evaluate(parse_expression(ends[k], {.variables = {}, .parameters = parameters}));
    });
  };
  const Interval interval{end(0), end(1)};
  if (!(interval.length() > 0) || std::isinf(interval.length())) {
    throw InputError(
        fmt::format("{} must run from a finite number to a larger one, not from {} to {}", name,
                    interval.lo, interval.hi),
        {.key = key});
  }
  return interval;
}

/// An expression in the coordinates alone.
Expr read_data(const std::string& text, const std::string& key, const Scope& scope) {
  return at_key(key, [&] {
    Expr e = parse_expression(text, scope);
    if (e->has_unknown) throw InputError("this expression must not hold an unknown");
    return e;
  });
}

/// One expression for each unknown, or none at all.
std::vector<Expr> read_by_unknown(const ProblemText::Named& given, const std::string& key,
                                  const Scope& scope) {
  std::vector<Expr> values;
  if (given.empty()) return values;
  if (given[0].first.empty() && scope.unknowns.size() == 1) {
    return {read_data(given[0].second, key, scope)};
  }
  for (const std::string& unknown : scope.unknowns) {
    const auto found = std::find_if(given.begin(), given.end(),
                                    [&](const auto& entry) { return entry.first == unknown; });
    if (found == given.end()) {
      throw InputError(fmt::format("{} has no entry for '{}'", key, unknown),
                       {.key = key, .hint = "give a table with " + join(scope.unknowns)});
    }
    values.push_back(read_data(found->second, fmt::format("{}.{}", key, unknown), scope));
  }
  for (const auto& entry : given) {
    if (contains(scope.unknowns, entry.first)) continue;
    throw InputError(fmt::format("'{}' is not an unknown", entry.first),
                     {.key = key + "." + entry.first, .hint = "they are " + join(scope.unknowns)});
  }
  return values;
}

/// The highest derivative by x, y, z and t.
Partials orders_of(const Equation& equation) {
  Partials orders{};
  for (const Expr& node : post_order({expand_derivatives(equation.lhs - equation.rhs)})) {
    if (node->op == Op::indexed) {
      throw InputError(
          fmt::format("an equation holds derivatives such as u_x, not {}", to_string(node)),
          {.hint = "a difference formula goes in method.formula"});
    }
    for (std::size_t d = 0; d < orders.size(); ++d) {
      orders[d] = std::max(orders[d], node->partials[d]);
    }
  }
  return orders;
}

Equation parse_equation(const std::string& text, const Scope& scope) {
  const Sides sides = parse_sides(text, scope);
  Equation equation{.lhs = sides.lhs, .rhs = sides.rhs.value_or(0.0), .text = text};
  if (!equation.lhs->has_unknown && !equation.rhs->has_unknown) {
    throw InputError("the equation holds none of the unknowns: " + join(scope.unknowns));
  }
  const Partials orders = orders_of(equation);
  for (std::size_t d = 0; d < orders.size(); ++d) {
    const std::string axis(1, "xyzt"[d]);
    if (orders[d] > 0 && !contains(scope.variables, axis)) {
      throw InputError(
          fmt::format("the equation has a derivative by {0}, but the problem has no range of {0}",
                      axis),
          {.hint = fmt::format("add {} = [0, 1]", axis)});
    }
  }
  return equation;
}

void add_initial_data(const ProblemText& text, const Scope& scope, PosedProblem& posed) {
  Problem& problem = posed.problem;
  if (!problem.time) {
    if (text.initial.empty() && text.initial_rate.empty()) return;
    throw InputError("a steady problem takes no initial data",
                     {.key = text.initial.empty() ? "problem.initial_rate" : "problem.initial",
                      .hint = "add t = [0, 1], or remove this"});
  }
  int time_order = 0;
  for (const Equation& equation : problem.equations) {
    time_order = std::max(time_order, orders_of(equation).back());
  }
  problem.initial = read_by_unknown(text.initial, "problem.initial", scope);
  problem.initial_rate = read_by_unknown(text.initial_rate, "problem.initial_rate", scope);
  if (time_order < 2 && !problem.initial_rate.empty()) {
    throw InputError("initial_rate needs an equation with a second derivative in time",
                     {.key = "problem.initial_rate"});
  }
  if (problem.initial.empty()) problem.initial = posed.exact;
  if (time_order >= 2 && problem.initial_rate.empty()) {
    for (const Expr& u : posed.exact) problem.initial_rate.push_back(differentiate(u, "t"));
    problem.initial_rate.resize(problem.unknowns.size());
  }
  for (auto* data : {&problem.initial, &problem.initial_rate}) {
    for (Expr& e : *data) e = value_or_limit(e, problem, "t", problem.time->lo);
  }
}

double at_lowest_corner(const Expr& e, const Problem& problem) {
  Values corner;
  for (std::size_t d = 0; d < problem.dimension(); ++d) corner[axis_names[d]] = problem.space[d].lo;
  return evaluate(e, corner);
}

Problem domain_of(const ProblemText& text, const Scope& scope) {
  Problem problem{.unknowns = scope.unknowns,
                  .parameters = scope.parameters,
                  .definitions = scope.definitions,
                  .coordinates = text.coordinates};
  for (std::size_t d = 0; d < text.space.size(); ++d) {
    problem.space.push_back(read_interval(text.space[d], problem.axis_name(d), scope.parameters));
  }
  if (text.time) problem.time = read_interval(*text.time, "t", scope.parameters);
  return problem;
}

}  // namespace

Problem pose_domain(const ProblemText& text) { return domain_of(text, scope_of(text)); }

PosedProblem pose(const ProblemText& text) {
  if (text.equations.empty()) throw InputError("there is no equation", {.key = "problem.equation"});
  if ((text.space.empty() && !text.time) || text.space.size() > axis_names.size()) {
    throw InputError("the domain needs x, or x and y, or x, y and z; an ODE needs t",
                     {.key = "problem.x"});
  }
  if (!text.source.empty() && text.source.size() != text.equations.size()) {
    throw InputError(fmt::format("there are {} sources for {} equations", text.source.size(),
                                 text.equations.size()),
                     {.key = "problem.source"});
  }
  const Scope scope = scope_of(text);
  PosedProblem posed{.problem = domain_of(text, scope)};
  Problem& problem = posed.problem;
  for (std::size_t i = 0; i < text.equations.size(); ++i) {
    problem.equations.push_back(at_key(item_key("problem.equation", i),
                                       [&] { return parse_equation(text.equations[i], scope); }));
  }

  posed.exact = read_by_unknown(text.exact, "problem.exact", scope);
  for (std::size_t i = 0; i < problem.equations.size(); ++i) {
    Equation& equation = problem.equations[i];
    if (!text.source.empty()) {
      equation.source = read_data(text.source[i], item_key("problem.source", i), scope);
    } else if (!posed.exact.empty()) {
      equation.source =
          at_key("problem.exact", [&] { return manufactured_source(equation, posed); });
    }
  }
  add_initial_data(text, scope, posed);
  problem.boundary = read_boundary(text, scope, posed);
  if (!problem.time && !posed.exact.empty())
    problem.anchor = at_lowest_corner(posed.exact[0], problem);
  return posed;
}

}  // namespace fdverify
