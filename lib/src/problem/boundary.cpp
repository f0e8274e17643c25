#include "problem/boundary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/limit.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

/// Takes the value from the exact solution if none is given, scales a one-term condition to
/// alpha = 1 or beta = 1, and puts in the side's coordinate.
Condition finish(Condition c, const std::optional<Expr>& value, std::size_t side,
                 const PosedProblem& posed) {
  const char* axis = axis_names[side / 2];
  if (value) {
    c.value = *value;
  } else if (!posed.exact.empty()) {
    const Expr& u = posed.exact[c.unknown];
    c.value = is_number(c.beta, 0) ? c.alpha * u : c.alpha * u + c.beta * differentiate(u, axis);
  }
  c.kind = is_number(c.beta, 0)    ? BoundaryKind::dirichlet
           : is_number(c.alpha, 0) ? BoundaryKind::neumann
                                   : BoundaryKind::robin;
  if (c.kind != BoundaryKind::robin) {
    Expr& scale = c.kind == BoundaryKind::dirichlet ? c.alpha : c.beta;
    c.value = c.value / scale;
    scale = 1.0;
  }
  const Interval& range = posed.problem.space[side / 2];
  const double wall = side % 2 == 0 ? range.lo : range.hi;
  for (Expr* e : {&c.alpha, &c.beta, &c.value}) *e = value_or_limit(*e, posed.problem, axis, wall);
  return c;
}

Condition read_written(const std::string& text, std::size_t side, const Scope& scope,
                       const PosedProblem& posed, bool any_condition) {
  const Sides sides = parse_sides(text, scope);
  Partials normal{};
  normal[side / 2] = 1;
  Condition c{.alpha = 0.0};
  Expr value;
  std::string unknown;
  const auto index_of = [&](const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(scope.unknowns, name) -
                                    scope.unknowns.begin());
  };
  for (const auto& [coefficient, atom] :
       split_terms(expand_derivatives(sides.lhs - sides.rhs.value_or(0.0)))) {
    if (!atom->has_unknown) {
      value = -coefficient;
      continue;
    }
    if (unknown.empty()) unknown = atom->op == Op::unknown ? atom->name : scope.unknowns[0];
    if (atom == make_unknown(unknown)) {
      c.alpha = coefficient;
    } else if (atom == make_unknown(unknown, normal)) {
      c.beta = coefficient;
    } else if (any_condition) {
      return {.kind = BoundaryKind::outflow, .unknown = index_of(unknown)};
    } else {
      throw InputError(
          fmt::format("a condition on the {} must be linear in {} and {}, but has {}",
                      side_names[side], unknown, partial_name(unknown, normal, scope.coordinates),
                      to_string(atom, scope.coordinates)),
          {.hint = "only a command of your own may have other conditions"});
    }
  }
  if (unknown.empty()) {
    throw InputError("the condition does not mention an unknown",
                     {.hint = fmt::format("write \"{} = ...\"", scope.unknowns[0])});
  }
  c.unknown = index_of(unknown);
  const bool given = sides.rhs || posed.exact.empty();
  return finish(c, given ? std::optional(value) : std::nullopt, side, posed);
}

/// A word applies to every unknown; a written condition to the one it names.
std::vector<Condition> read_conditions(const std::string& text, std::size_t side,
                                       const Scope& scope, const PosedProblem& posed,
                                       bool any_condition) {
  const std::vector<std::string> words{"dirichlet", "neumann", "clamped", "periodic", "outflow"};
  const std::string word = lower_case(text);
  if (!contains(words, word)) {
    const bool bare = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == word.npos;
    if (bare && !contains(scope.unknowns, text)) {
      const std::string hint = did_you_mean(word, words);
      throw InputError(fmt::format("unknown boundary '{}'", text),
                       {.hint = hint.empty() ? "use " + join(words) +
                                                   ", or a condition such as \"u_x + 2*u = 0\""
                                             : hint});
    }
    return {read_written(text, side, scope, posed, any_condition)};
  }
  std::vector<Condition> conditions;
  for (std::size_t k = 0; k < scope.unknowns.size(); ++k) {
    if (word == "periodic") conditions.push_back({.kind = BoundaryKind::periodic, .unknown = k});
    if (word == "outflow") conditions.push_back({.kind = BoundaryKind::outflow, .unknown = k});
    if (word == "dirichlet" || word == "clamped") {
      conditions.push_back(finish({.unknown = k}, std::nullopt, side, posed));
    }
    if (word == "neumann" || word == "clamped") {
      conditions.push_back(
          finish({.unknown = k, .alpha = 0.0, .beta = 1.0}, std::nullopt, side, posed));
    }
  }
  return conditions;
}

bool wraps(const std::vector<Condition>& side) {
  return std::any_of(side.begin(), side.end(),
                     [](const Condition& c) { return c.kind == BoundaryKind::periodic; });
}

}  // namespace

std::vector<std::vector<Condition>> read_boundary(const ProblemText& text, const Scope& scope,
                                                  const PosedProblem& posed) {
  std::vector<std::vector<Condition>> sides(2 * posed.problem.dimension());
  if (text.boundary.empty()) return sides;
  if (sides.empty()) {
    throw InputError("a problem with no space coordinate has no boundary",
                     {.key = "problem.boundary", .hint = "add x = [0, 1], or remove this"});
  }
  const std::vector<std::string> names(
      side_names.begin(), side_names.begin() + static_cast<std::ptrdiff_t>(sides.size()));
  for (const auto& entry : text.boundary) {
    if (entry.first == "all" || contains(names, entry.first)) continue;
    throw InputError(fmt::format("this domain has no side '{}'", entry.first),
                     {.key = "problem.boundary." + entry.first, .hint = "it has " + join(names)});
  }
  for (std::size_t side = 0; side < sides.size(); ++side) {
    auto given = text.boundary.find(names[side]);
    if (given == text.boundary.end()) given = text.boundary.find("all");
    if (given == text.boundary.end() || given->second.empty()) {
      throw InputError(fmt::format("the {} boundary is missing", names[side]),
                       {.key = "problem.boundary"});
    }
    for (std::size_t k = 0; k < given->second.size(); ++k) {
      const std::vector<Condition> read =
          at_key(item_key("problem.boundary." + given->first, k), [&] {
            return read_conditions(given->second[k], side, scope, posed, text.any_condition);
          });
      sides[side].insert(sides[side].end(), read.begin(), read.end());
    }
    if (wraps(sides[side]) && given->second.size() > 1) {
      throw InputError("a periodic side takes no other condition", {.key = "problem.boundary"});
    }
    if (side % 2 == 1 && wraps(sides[side]) != wraps(sides[side - 1])) {
      throw InputError(
          fmt::format("{} and {} must both be periodic, or neither", names[side - 1], names[side]),
          {.key = "problem.boundary"});
    }
  }
  return sides;
}

bool Problem::periodic(std::size_t axis) const {
  return 2 * axis < boundary.size() && wraps(boundary[2 * axis]);
}

const Condition& Problem::condition(std::size_t side, std::size_t unknown) const {
  if (side < boundary.size()) {
    for (const Condition& c : boundary[side]) {
      if (c.unknown == unknown) return c;
    }
  }
  throw InputError(fmt::format("the {} boundary has no condition on {}", side_names.at(side),
                               unknowns.at(unknown)),
                   {.key = "problem.boundary"});
}

}  // namespace fdverify
