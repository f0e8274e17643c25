#include "problem/scope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

void check_name(const std::string& name, const std::string& key) {
  const std::vector<Token> tokens = at_key(key, [&] { return tokenize(name); });
  if (tokens[0].kind != Token::Kind::name || tokens[0].length != name.size()) {
    throw InputError(fmt::format("'{}' is not a name: use letters, digits and _", name),
                     {.key = key});
  }
  if (contains({"x", "y", "z", "t", "h", "dt", "pi"}, tokens[0].text)) {
    throw InputError(
        fmt::format("the name '{}' is taken: x, y, z, t, h, dt and pi are built in", name),
        {.key = key});
  }
}

void check_coordinates(const ProblemText& text) {
  const std::vector<std::string>& names = text.coordinates;
  const std::string key = "problem.coordinates";
  if (!names.empty() && names.size() != text.space.size()) {
    throw InputError(
        fmt::format("there are {} coordinates for {} ranges", names.size(), text.space.size()),
        {.key = key});
  }
  for (const std::string& name : names) {
    if (!contains({"x", "y", "z"}, name)) check_name(name, key);
    const char* fault = name.find('_') != name.npos           ? "holds _, which marks a derivative"
                        : std::ranges::count(names, name) > 1 ? "is named twice"
                        : text.parameters.contains(name)      ? "is also a parameter"
                                                              : nullptr;
    if (fault != nullptr) {
      throw InputError(fmt::format("the coordinate '{}' {}", name, fault), {.key = key});
    }
  }
}

/// As declared; else the keys of `exact` or `initial`; else what the equations differentiate.
std::vector<std::string> find_unknowns(const ProblemText& text) {
  if (!text.unknowns.empty()) return text.unknowns;
  std::vector<std::string> unknowns;
  if (text.equations.empty()) return unknowns;
  for (const auto& entry : text.exact.empty() ? text.initial : text.exact) {
    if (!entry.first.empty()) unknowns.push_back(entry.first);
  }
  if (!unknowns.empty()) return unknowns;

  std::vector<std::string> declared{"t"};
  if (!text.space.empty()) declared.insert(declared.end(), axis_names.begin(), axis_names.end());
  for (const auto& entry : text.parameters) declared.push_back(entry.first);
  declared.insert(declared.end(), text.coordinates.begin(), text.coordinates.end());
  std::vector<std::string> plain;
  for (std::size_t i = 0; i < text.equations.size(); ++i) {
    const Names names = at_key(item_key("problem.equation", i), [&] {
      return scan_names(text.equations[i], declared, text.coordinates);
    });
    unknowns.insert(unknowns.end(), names.differentiated.begin(), names.differentiated.end());
    declared.insert(declared.end(), names.differentiated.begin(), names.differentiated.end());
    plain.insert(plain.end(), names.plain.begin(), names.plain.end());
  }
  if (contains(plain, "u")) plain.insert(plain.begin(), "u");
  for (const std::string& name : plain) {
    if (!contains(unknowns, name)) unknowns.push_back(name);
  }
  if (unknowns.empty())
    throw InputError("the equation has no unknown", {.key = "problem.equation"});
  unknowns.resize(std::min(unknowns.size(), text.equations.size()));
  return unknowns;
}

/// Each parameter is read once those it uses have been.
void add_parameters(std::map<std::string, std::string> waiting, Scope& scope) {
  const auto ready = [&](const auto& entry) {
    const std::vector<Token> tokens =
        at_key("problem.parameters." + entry.first, [&] { return tokenize(entry.second); });
    return std::none_of(tokens.begin(), tokens.end(), [&](const Token& token) {
      return waiting.contains(token.text) ||
             waiting.contains(token.text.substr(0, token.text.rfind('_')));
    });
  };
  while (!waiting.empty()) {
    auto next = std::find_if(waiting.begin(), waiting.end(), ready);
    if (next == waiting.end()) next = waiting.begin();  // a circle, which the parser will report
    const std::string key = "problem.parameters." + next->first;
    check_name(next->first, key);
    if (contains(scope.unknowns, next->first)) {
      throw InputError(fmt::format("'{}' is both a parameter and an unknown", next->first),
                       {.key = key});
    }
    const Expr e = at_key(key, [&] { return parse_expression(next->second, scope); });
    if (const std::optional<double> value = constant_value(e)) {
      if (!std::isfinite(*value)) {
        throw InputError(fmt::format("the parameter '{}' is not finite", next->first),
                         {.key = key});
      }
      scope.parameters.emplace(next->first, *value);
    } else {
      scope.definitions.emplace(next->first, e);
    }
    waiting.erase(next);
  }
}

}  // namespace

Scope scope_of(const ProblemText& text) {
  check_coordinates(text);
  Scope scope{.variables = {}, .coordinates = text.coordinates};
  for (std::size_t d = 0; d < text.space.size(); ++d)
    scope.variables.emplace_back(axis_names.at(d));
  if (text.time) scope.variables.emplace_back("t");
  for (const std::string& name : find_unknowns(text)) {
    // An ODE has no other use for these names, and is often written in them.
    if (!text.space.empty() || !contains({"x", "y", "z"}, name))
      check_name(name, "problem.unknowns");
    if (contains(scope.unknowns, name)) {
      throw InputError(fmt::format("the unknown '{}' is named twice", name),
                       {.key = "problem.unknowns"});
    }
    if (contains(text.coordinates, name)) {
      throw InputError(fmt::format("'{}' is both a coordinate and an unknown", name),
                       {.key = "problem.coordinates"});
    }
    scope.unknowns.push_back(name);
  }
  add_parameters(text.parameters, scope);
  return scope;
}

Scope data_scope(const Problem& problem) {
  Scope scope{.variables = {axis_names.begin(), axis_names.begin() + problem.dimension()},
              .parameters = problem.parameters,
              .definitions = problem.definitions,
              .coordinates = problem.coordinates};
  if (problem.time) scope.variables.emplace_back("t");
  return scope;
}

}  // namespace fdverify
