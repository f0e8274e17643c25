// Formulas as the textbooks write them: u[j,k+1], dx, tau, r.
#include <algorithm>

#include "fdverify/error.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

struct FormulaNames {
  std::vector<std::string> plain{};
  std::vector<Token> indices{};  ///< every name between [ and ]
  std::size_t first_count = 0;   ///< how many of those the first grid value has
};

FormulaNames formula_names(std::string_view text) {
  FormulaNames names;
  bool inside = false;
  for (const Token& token : tokenize(text)) {
    if (token.text == "[" || token.text == "]") inside = token.text == "[";
    if (token.text == "]" && names.first_count == 0) names.first_count = names.indices.size();
    if (token.kind != Token::Kind::name) continue;
    if (inside) {
      names.indices.push_back(token);
    } else {
      names.plain.push_back(token.text);
    }
  }
  return names;
}

/// dx, hx, Δx and so on.
std::vector<std::string> step_spellings(const std::string& axis) {
  std::vector<std::string> spellings{"d",      "h",      "h_",    "Δ",    "δ",
                                     "delta_", "Delta_", "delta", "Delta"};
  for (std::string& spelling : spellings) spelling += axis;
  return spellings;
}

Expr spacing_along(const Problem& problem, std::size_t axis) {
  return variable("h") * (problem.space[axis].length() / problem.space[0].length());
}

/// a*dt/h for power 1 and a*dt/h^2 for power 2, if the equation has such a term along the axis.
std::optional<Expr> step_number(const Problem& problem, std::size_t axis, int power) {
  if (problem.unknowns.size() != 1 || problem.equations.size() != 1) return {};
  const Expr residual = expand_derivatives(problem.equations[0].lhs - problem.equations[0].rhs);
  const auto coefficient = [&](std::size_t by, int order) {
    Partials partials{};
    partials.at(by) = order;
    return simplify(partial_derivative(residual, make_unknown(problem.unknowns[0], partials)));
  };
  const int in_time = is_number(coefficient(3, 2), 0) ? 1 : 2;
  const Expr mass = coefficient(3, in_time);
  const Expr in_space = coefficient(axis, power * in_time);
  if (is_number(mass, 0) || is_number(in_space, 0)) return {};
  const Expr c = simplify((power * in_time % 2 == 0 ? -in_space : in_space) / mass);
  return (in_time == 1 ? c : make_call("sqrt", {c})) * variable("dt") /
         pow(spacing_along(problem, axis), power);
}

/// Books differ on r and nu, so where the equation has only one number, either name is that one.
std::optional<Expr> named_number(const std::string& name, const Problem& problem) {
  for (std::size_t axis = 0; axis < problem.dimension(); ++axis) {
    const std::string along = problem.axis_name(axis);
    const auto is = [&](const std::vector<std::string>& stems) {
      return std::ranges::any_of(stems, [&](std::string stem) {
        return (axis == 0 && name == stem) || name == stem + along ||
               name == stem.append("_").append(along);
      });
    };
    if (is({"courant", "cfl", "CFL", "Co"})) return step_number(problem, axis, 1);
    if (is({"Fo"})) return step_number(problem, axis, 2);
    if (!is({"r", "nu", "ν"})) continue;
    const int power = is({"r"}) ? 2 : 1;
    const std::optional<Expr> usual = step_number(problem, axis, power);
    return usual ? usual : step_number(problem, axis, 3 - power);
  }
  return {};
}

Scope textbook_scope(std::string_view text, const Problem& problem) {
  Scope scope{.variables = {"t"},
              .parameters = problem.parameters,
              .definitions = textbook_names(text, problem),
              .coordinates = problem.coordinates};
  scope.variables.insert(scope.variables.end(), axis_names.begin(),
                         axis_names.begin() + std::ssize(problem.space));
  scope.definitions.insert(problem.definitions.begin(), problem.definitions.end());
  return scope;
}

}  // namespace

Substitutions textbook_names(std::string_view text, const Problem& problem) {
  std::vector<std::string> names = formula_names(text).plain;
  std::erase_if(names, [&](const std::string& name) {
    return problem.parameters.contains(name) || problem.definitions.contains(name) ||
           contains(problem.unknowns, name) || contains(problem.coordinates, name);
  });
  Substitutions found;
  for (const std::string& name : names) {
    if (found.contains(name) || name == "dt") continue;
    if (const std::optional<Expr> number = named_number(name, problem)) found[name] = *number;
    if (contains(step_spellings("t"), name)) found[name] = variable("dt");
    for (std::size_t axis = 0; axis < problem.dimension(); ++axis) {
      if (contains(step_spellings(problem.axis_name(axis)), name)) {
        found[name] = spacing_along(problem, axis);
      }
    }
  }
  // These have other uses too, so they are the time step only if nothing else is.
  const auto holds_dt = [](const auto& entry) { return depends_on(entry.second, "dt"); };
  for (const std::string name : {"tau", "τ", "k"}) {
    if (!problem.time || !contains(names, name) || contains(names, "dt")) continue;
    if (std::ranges::none_of(found, holds_dt)) found[name] = variable("dt");
  }
  return found;
}

std::string with_usual_indices(std::string text, const Problem& problem) {
  const FormulaNames names = formula_names(text);
  const std::size_t count = problem.dimension() + (problem.time ? 1 : 0);
  if (names.first_count != count || problem.dimension() > 2) return text;
  std::string typed;
  for (std::size_t k = 0; k < count; ++k) typed += names.indices[k].text;
  const bool usual = typed.find_first_not_of("ijn") == typed.npos && typed.find('n') != typed.npos;
  if (usual || typed.size() != count) return text;

  // The time is the last index, unless n comes first and before i or j.
  std::string letters = problem.dimension() == 2 ? "ij" : "j";
  const bool time_first = typed[0] == 'n' && typed.find_first_of("ij") != typed.npos;
  if (problem.time) letters.insert(time_first ? letters.begin() : letters.end(), 'n');
  if (problem.dimension() == 2 && typed.starts_with("ji")) return text;  // either may be x
  for (const Token& index : names.indices) {
    const std::size_t place = typed.find(index.text);
    if (place != typed.npos && index.length == 1) text[index.offset] = letters[place];
  }
  return text;
}

Formula parse_typed_formula(const std::string& text, const Problem& problem) {
  Scope scope = textbook_scope(text, problem);
  scope.unknowns = problem.unknowns;
  try {
    return parse_formula(with_usual_indices(text, problem), std::move(scope));
  } catch (const InputError& error) {
    Place place = error.place();
    if (!place.text.empty()) place.text = text;  // only single letters differ
    throw InputError(error.what(), place);
  }
}

Expr parse_option(const std::string& text, const Problem& problem) {
  Scope scope = textbook_scope(text, problem);
  scope.variables = {"h", "dt"};
  Expr value = parse_expression(text, scope);
  if (value->has_unknown || substitute(value, {{"h", 1.0}, {"dt", 1.0}})->has_variable) {
    throw InputError("an option has one value for a whole run, but this is " + to_string(value));
  }
  return value;
}

}  // namespace fdverify
