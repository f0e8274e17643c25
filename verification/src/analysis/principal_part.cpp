#include "analysis/principal_part.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

/// u_xy as u, and x and y.
struct NamedDerivative {
  std::string unknown;
  std::vector<std::string> by;
};

NamedDerivative split_derivative(const std::string& name) {
  const std::size_t underscore = std::min(name.rfind('_'), name.size());
  NamedDerivative parts{name.substr(0, underscore), {}};
  for (std::size_t k = underscore + 1; k < name.size(); ++k) {
    const bool digit = name[k] >= '0' && name[k] <= '9';
    if (digit && parts.by.empty()) return {name, {}};
    if (!digit) parts.by.emplace_back();
    parts.by.back() += name[k];
  }
  return parts;
}

void add_once(std::vector<std::string>& names, const std::string& name) {
  if (!contains(names, name)) names.push_back(name);
}

std::size_t place_in(const std::vector<std::string>& names, const std::string& name) {
  return static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
}

/// The parser knows derivatives by x, y, z and t. It reads any other, such as u_rr, as a variable.
/// A name with an underscore is taken for one if its stem is a known unknown, or there is none.
Scope open_scope(const std::vector<std::string>& equations) {
  Scope scope;
  std::vector<std::string> plain;
  for (const std::string& equation : equations) {
    const Names names = scan_names(equation);
    for (const std::string& name : names.differentiated) add_once(scope.unknowns, name);
    for (const std::string& name : names.plain) add_once(plain, name);
  }
  for (const std::string& name : plain) {
    if (scope.unknowns.size() >= equations.size()) break;
    if (const NamedDerivative parts = split_derivative(name); !parts.by.empty()) {
      add_once(scope.unknowns, parts.unknown);
    }
  }
  if (scope.unknowns.size() < equations.size() && contains(plain, "u"))
    add_once(scope.unknowns, "u");
  for (const std::string& name : plain) {
    if (!contains(scope.unknowns, name)) add_once(scope.variables, name);
  }
  return scope;
}

/// lhs - rhs, with every unknown and derivative as a variable of its own name.
Expr flat_residual(const std::string& equation, const Scope& scope) {
  const Sides sides = parse_sides(equation, scope);
  return rewrite(expand_derivatives(sides.lhs - sides.rhs.value_or(0.0)), [](const Expr& node) {
    return node->op == Op::unknown ? variable(partial_name(node->name, node->partials)) : node;
  });
}

std::vector<std::string> variable_names(const std::vector<Expr>& roots) {
  std::vector<std::string> names;
  for (const Expr& node : post_order(roots)) {
    if (node->op == Op::variable) names.push_back(node->name);
  }
  return names;
}

void check_form(const PrincipalPart& part, std::size_t equations) {
  if (part.unknowns.size() != equations) {
    throw InputError(fmt::format("there are {} equations for {} unknowns ({})", equations,
                                 part.unknowns.size(), join(part.unknowns)),
                     {.hint = "give --equation once for each equation of a system"});
  }
  if (part.variables.size() < 2) {
    throw InputError("an equation needs derivatives by two or more variables to have a type");
  }
  if (part.order > (equations == 1 ? 2 : 1)) {
    throw InputError(fmt::format(
        "this is of order {}, but only second-order equations and first-order systems are "
        "classified; write it as a first-order system",
        part.order));
  }
}

}  // namespace

std::vector<std::string> PrincipalPart::names() const {
  std::vector<Expr> values;
  values.reserve(entries.size());
  for (const Coefficient& entry : entries) values.push_back(entry.value);
  return variable_names(values);
}

PrincipalPart principal_part(const std::vector<std::string>& equations) {
  const Scope scope = open_scope(equations);
  std::vector<Expr> residuals;
  residuals.reserve(equations.size());
  for (const std::string& equation : equations) residuals.push_back(flat_residual(equation, scope));

  PrincipalPart part{.unknowns = scope.unknowns};
  std::map<std::string, NamedDerivative> derivatives;
  for (const std::string& name : variable_names(residuals)) {
    const NamedDerivative parts = split_derivative(name);
    if (!contains(part.unknowns, parts.unknown)) {
      part.parameters.push_back(name);
      continue;
    }
    derivatives[name] = parts;
    part.order = std::max(part.order, static_cast<int>(parts.by.size()));
    for (const std::string& by : parts.by) add_once(part.variables, by);
  }
  std::sort(part.variables.begin(), part.variables.end(), [](const auto& a, const auto& b) {
    return std::pair(a != "t", a) < std::pair(b != "t", b);
  });
  std::erase_if(part.parameters, [&](const std::string& name) {
    return contains(part.variables, name) || contains({"x", "y", "z", "t"}, name);
  });
  check_form(part, equations.size());

  for (std::size_t row = 0; row < residuals.size(); ++row) {
    for (const auto& [name, parts] : derivatives) {
      if (static_cast<int>(parts.by.size()) != part.order) continue;
      const Expr c = simplify(partial_derivative(residuals[row], variable(name)));
      const std::size_t first = place_in(part.variables, parts.by[0]);
      if (part.order == 1) {
        part.entries.push_back({first, row, place_in(part.unknowns, parts.unknown), c});
        continue;
      }
      const std::size_t second = place_in(part.variables, parts.by[1]);
      part.entries.push_back({0, first, second, c / 2.0});
      part.entries.push_back({0, second, first, c / 2.0});
    }
  }
  return part;
}

}  // namespace fdverify::analysis
