#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "expr/build.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

constexpr double furthest_offset = 32;

struct Index {
  std::string name;
  int offset;
};

Index read_index(const Expr& index, const Expr& value) {
  for (const char* name : {"i", "j", "n"}) {
    const std::optional<double> offset = constant_value(simplify(index - variable(name)));
    if (!offset) continue;
    if (*offset != std::floor(*offset) || std::abs(*offset) > furthest_offset) {
      throw InputError(fmt::format("in {}, an offset must be a whole number from -{} to {}",
                                   to_string(value), furthest_offset, furthest_offset));
    }
    return {name, static_cast<int>(*offset)};
  }
  throw InputError(
      fmt::format("in {}, each index must be i, j or n, plus a whole number", to_string(value)));
}

/// The term, and the names of its indices, such as "jn".
std::pair<FormulaTerm, std::string> read_formula_term(const Term& term) {
  if (!term.atom->has_unknown) {
    throw InputError(
        fmt::format("the formula's term {} holds no grid value", to_string(term.coefficient)),
        {.hint = "write the source as f[j,n], or leave it out"});
  }
  if (term.atom->op == Op::unknown) {
    throw InputError(fmt::format("'{}' has no indices", to_string(term.atom)),
                     {.hint = "a formula holds grid values such as u[j,n]"});
  }
  if (term.atom->op != Op::indexed) {
    throw InputError(fmt::format("the formula is nonlinear in its term {}", to_string(term.atom)),
                     {.hint = "only linear formulas can be typed"});
  }
  for (const char* name : {"i", "j", "n"}) {
    if (depends_on(term.coefficient, name)) {
      throw InputError(fmt::format("the index {} may only stand between [ and ]", name));
    }
  }
  FormulaTerm result{.coefficient = term.coefficient};
  std::vector<Index> indices;
  indices.reserve(term.atom->args.size());
  for (const Expr& arg : term.atom->args) indices.push_back(read_index(arg, term.atom));
  if (indices[0].name == "n") std::ranges::rotate(indices, indices.begin() + 1);  // u[n,j]
  std::string pattern;
  for (const Index& index : indices) {
    if (index.name == "n") {
      result.time = index.offset;
    } else if (pattern.size() < result.space.size()) {
      result.space[pattern.size()] = index.offset;
    }
    pattern += index.name;
  }
  if (!contains({"jn", "in", "ijn", "j", "i", "ij"}, pattern)) {
    throw InputError(fmt::format("the indices of {} are out of order", to_string(term.atom)),
                     {.hint = "write u[j,n] in 1D and u[i,j,n] in 2D"});
  }
  return {result, pattern};
}

}  // namespace

Formula parse_formula(std::string_view text, Scope scope) {
  if (scope.unknowns.empty()) scope.unknowns = {"u"};
  const bool has_source = !contains(scope.unknowns, "f") && !scope.parameters.contains("f");
  if (has_source) scope.unknowns.emplace_back("f");
  scope.variables.insert(scope.variables.end(), {"h", "dt", "i", "j", "n"});
  const Sides sides = parse_sides(text, scope);

  Formula formula;
  std::string pattern;
  for (const Term& term : split_terms_symbolically(sides.lhs - sides.rhs.value_or(0.0))) {
    auto [read, indices] = read_formula_term(term);
    if (!pattern.empty() && indices != pattern) {
      throw InputError(
          fmt::format("{} is indexed differently from the terms before it", to_string(term.atom)));
    }
    pattern = indices;
    if (has_source && term.atom->name == "f") {
      read.coefficient = -read.coefficient;
      formula.source_terms.push_back(read);
    } else {
      formula.terms.push_back(read);
    }
  }
  if (formula.terms.empty()) throw InputError("the formula holds no value of the unknown");
  formula.steady = !pattern.ends_with('n');
  formula.dimension = pattern.size() - (formula.steady ? 0 : 1);
  const auto same_level = [&](const FormulaTerm& t) { return t.time == formula.terms[0].time; };
  if (!formula.steady && std::all_of(formula.terms.begin(), formula.terms.end(), same_level)) {
    throw InputError("the formula has no newest level to solve for: all its values are at one time",
                     {.hint = "it needs both u[j,n+1] and an earlier level"});
  }
  return formula;
}

}  // namespace fdverify
