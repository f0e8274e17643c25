#include "codegen/listing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "codegen/dialect.hpp"
#include "codegen/latex.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "fdverify/internal/posing.hpp"

namespace fdverify {
namespace {

constexpr std::size_t probes = 256;

/// A source that vanishes only for these values of the parameters is printed in full, so that the
/// code stays right when someone edits a parameter in it.
Expr general_source(const Equation& equation, const PosedProblem& posed) {
  if (!is_number(equation.source, 0) || posed.exact.empty()) return equation.source;
  Substitutions nudged;
  double nudge = 0.01;
  for (const auto& [name, value] : posed.problem.parameters) {
    nudged.emplace(name, make_parameter(name, value == 0 ? nudge : value * (1 + nudge)));
    nudge *= 0.83;
  }
  PosedProblem other = posed;
  for (Expr& u : other.exact) u = substitute(u, nudged);
  const Equation moved{substitute(equation.lhs, nudged), substitute(equation.rhs, nudged)};
  return is_number(manufactured_source(moved, other), 0)
             ? 0.0
             : simplify(on_exact(equation.lhs - equation.rhs, posed));
}

std::vector<std::string> untested_terms(const PosedProblem& posed) {
  constexpr double vanishing = 1e-12;  // of the largest term: nothing but round-off is left
  std::vector<std::string> warnings;
  const std::vector<Equation>& equations = posed.problem.equations;
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const std::vector<Term> terms =
        split_terms(expand_derivatives(equations[i].lhs - equations[i].rhs));
    std::vector<double> sizes;
    sizes.reserve(terms.size());
    for (const Term& term : terms) {
      sizes.push_back(
          max_abs(probe(on_exact(term.coefficient * term.atom, posed), posed.problem, probes)));
    }
    for (std::size_t k = 0; k < terms.size(); ++k) {
      if (!terms[k].atom->has_unknown || !(sizes[k] <= vanishing * max_abs(sizes))) continue;
      warnings.push_back(
          fmt::format("the term {}{} vanishes for this solution and so is left untested",
                      to_string(terms[k].atom),
                      equations.size() > 1 ? fmt::format(" of equation {}", i + 1) : ""));
    }
  }
  return warnings;
}

void add_boundaries(Listing& listing, const Problem& problem) {
  for (std::size_t side = 0; side < problem.boundary.size(); ++side) {
    std::vector<int> seen(problem.unknowns.size());
    for (const Condition& c : problem.boundary[side]) {
      if (c.kind == BoundaryKind::periodic || c.kind == BoundaryKind::outflow) continue;
      const Expr u = make_unknown(problem.unknowns[c.unknown]);
      const char* axis = axis_names[side / 2];
      std::string tail = problem.unknowns.size() > 1 ? "_" + u->name : "";
      if (++seen[c.unknown] > 1) tail += fmt::format("_{}", seen[c.unknown]);
      const Interval& range = problem.space[side / 2];
      const Expr left = c.alpha * u + c.beta * differentiate(u, axis);
      const double wall = side % 2 == 0 ? range.lo : range.hi;
      listing.definitions.push_back(
          {fmt::format("boundary_{}{}", side_names[side], tail),
           fmt::format("\\left.{}\\right|_{{{} = {:g}}}", to_latex(left), axis, wall),
           fmt::format("{} at {} = {}", to_string(left), axis, wall), simplify(c.value)});
    }
  }
}

}  // namespace

Listing listing_of(const ProblemText& text) {
  const PosedProblem posed = pose(text);
  const Problem& problem = posed.problem;
  Listing listing;
  for (std::size_t d = 0; d < problem.dimension(); ++d)
    listing.variables.emplace_back(axis_names[d]);
  if (problem.time) listing.variables.emplace_back("t");

  for (std::size_t i = 0; i < problem.equations.size(); ++i) {
    const Equation& equation = problem.equations[i];
    const bool many = problem.equations.size() > 1;
    listing.definitions.push_back(
        {many ? fmt::format("source_{}", i + 1) : "source",
         many ? fmt::format("f_{{{}}}", i + 1) : "f",
         fmt::format("f in {} = {}", to_string(equation.lhs),
                     to_string(equation.rhs + variable("f"))),
         text.source.empty() ? general_source(equation, posed) : equation.source});
  }
  const auto add_fields = [&](const std::vector<Expr>& values, const char* name, int rate,
                              const char* when) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      const Expr u = make_unknown(problem.unknowns[k], {0, 0, 0, rate});
      listing.definitions.push_back({values.size() > 1 ? fmt::format("{}_{}", name, u->name) : name,
                                     &values == &posed.exact
                                         ? to_latex(u)
                                         : fmt::format("\\left.{}\\right|_{{t_0}}", to_latex(u)),
                                     to_string(u) + when, values[k]});
    }
  };
  add_fields(posed.exact, "exact", 0, ", the exact solution");
  if (!text.initial.empty()) add_fields(problem.initial, "initial", 0, " at the start");
  add_fields(problem.initial_rate, "initial_rate", 1, " at the start");
  add_boundaries(listing, problem);
  if (!posed.exact.empty()) listing.warnings = untested_terms(posed);
  return listing;
}

const std::vector<std::string>& source_languages() {
  static const std::vector<std::string> all{"c",     "c++",    "cpp",     "fortran",  "python",
                                            "julia", "matlab", "freefem", "muparser", "latex"};
  return all;
}

std::string print_listing(const Listing& listing, const std::string& language) {
  return language == "latex" ? print_latex(listing) : print_code(listing, dialect_of(language));
}

}  // namespace fdverify
