#include "codegen/listing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "codegen/dialect.hpp"
#include "codegen/identifiers.hpp"
#include "codegen/latex.hpp"
#include "codegen/singular.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"
#include "unicode.hpp"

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
                      to_string(terms[k].atom, posed.problem.coordinates),
                      equations.size() > 1 ? fmt::format(" of equation {}", i + 1) : ""));
    }
  }
  return warnings;
}

struct WallValue {
  std::size_t side = 0;
  BoundaryKind kind = BoundaryKind::dirichlet;
  Expr value{};
};

/// At a corner a given value comes before a given slope, however the corner's place is rounded.
Expr on_nearest_wall(const std::vector<WallValue>& walls, const Problem& problem) {
  constexpr double head_start = 1e-6;  // of the width: above single precision, below any spacing
  const auto distance = [&](const WallValue& wall) {
    const Interval& range = problem.space[wall.side / 2];
    const Expr x = variable(axis_names[wall.side / 2]);
    const double shift = wall.kind == BoundaryKind::dirichlet ? 0 : head_start * range.length();
    return wall.side % 2 == 0 ? x - (range.lo - shift) : (range.hi + shift) - x;
  };
  Expr value = walls.back().value;
  Expr nearest = distance(walls.back());
  for (auto wall = walls.rbegin() + 1; wall != walls.rend(); ++wall) {
    if (wall->value != value) {
      value = make_call("if", {make_call("<=", {distance(*wall), nearest}), wall->value, value});
    }
    nearest = make_call("min", {distance(*wall), nearest});
  }
  return value;
}

/// Returns the sides' values by the function that they are part of.
std::map<std::string, std::vector<WallValue>> add_boundaries(Listing& listing,
                                                             const Problem& problem) {
  std::map<std::string, std::vector<WallValue>> walls;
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
           fmt::format("\\left.{}\\right|_{{{} = {:g}}}", to_latex(left, problem.coordinates),
                       to_latex(variable(problem.axis_name(side / 2))), wall),
           fmt::format("{} at {} = {}", to_string(left, problem.coordinates),
                       problem.axis_name(side / 2), wall),
           with_limits(simplify(c.value), problem), Datum::side, "boundary" + tail});
      walls["boundary" + tail].push_back({side, c.kind, listing.definitions.back().value});
    }
  }
  return walls;
}

/// Gives the functions their arguments, under the names that the problem has for them.
Listing with_variables(Listing listing, const Problem& problem) {
  Identifiers identifiers;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const std::string name = problem.axis_name(d);
    listing.variables.push_back(contains({"x", "y", "z"}, name) ? name : identifiers.take(name));
  }
  if (problem.time) listing.variables.emplace_back("t");
  for (Definition& definition : listing.definitions)
    definition.value = in_variables(definition.value, listing);
  return listing;
}

Listing with_sources(const Problem& problem) {
  Listing listing;
  for (std::size_t i = 0; i < problem.equations.size(); ++i) {
    const Equation& equation = problem.equations[i];
    const bool many = problem.equations.size() > 1;
    listing.definitions.push_back(
        {many ? fmt::format("source_{}", i + 1) : "source",
         many ? fmt::format("f_{{{}}}", i + 1) : "f",
         fmt::format("f in {} = {}", to_string(equation.lhs, problem.coordinates),
                     to_string(equation.rhs + variable("f"), problem.coordinates)),
         with_limits(equation.source, problem)});
  }
  return listing;
}

void add_fields(Listing& listing, const Problem& problem, const std::vector<Expr>& values,
                Datum kind, int rate = 0) {
  const bool exact = kind == Datum::exact;
  const char* name = exact ? "exact" : rate == 0 ? "initial" : "initial_rate";
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Expr u = make_unknown(problem.unknowns[k], {0, 0, 0, rate});
    listing.definitions.push_back(
        {values.size() > 1 ? fmt::format("{}_{}", name, u->name) : name,
         exact ? to_latex(u) : fmt::format("\\left.{}\\right|_{{t_0}}", to_latex(u)),
         to_string(u) + (exact ? ", the exact solution" : " at the start"),
         with_limits(values[k], problem), kind});
  }
}

}  // namespace

Expr in_variables(const Expr& e, const Listing& listing) {
  Substitutions renamed;
  for (std::size_t d = 0; d < listing.variables.size() && listing.variables[d] != "t"; ++d) {
    if (listing.variables[d] != axis_names.at(d))
      renamed[axis_names[d]] = variable(listing.variables[d]);
  }
  return renamed.empty() ? e : substitute(e, renamed);
}

Listing listing_of(const ProblemText& text) {
  const PosedProblem posed = pose(text);
  const Problem& problem = posed.problem;
  Listing listing = with_sources(problem);
  for (std::size_t i = 0; text.source.empty() && i < problem.equations.size(); ++i) {
    listing.definitions[i].value =
        with_limits(general_source(problem.equations[i], posed), problem);
  }
  add_fields(listing, problem, posed.exact, Datum::exact);
  if (!text.initial.empty()) add_fields(listing, problem, problem.initial, Datum::initial);
  add_fields(listing, problem, problem.initial_rate, Datum::initial, 1);
  add_boundaries(listing, problem);
  if (!posed.exact.empty()) listing.warnings = untested_terms(posed);
  for (std::string& warning : undefined_values(listing.definitions, problem)) {
    listing.warnings.push_back(std::move(warning));
  }
  return with_variables(std::move(listing), problem);
}

Listing data_listing(const Problem& problem) {
  Listing listing = with_sources(problem);
  add_fields(listing, problem, problem.initial, Datum::initial);
  add_fields(listing, problem, problem.initial_rate, Datum::initial, 1);
  for (const auto& [name, walls] : add_boundaries(listing, problem)) {
    listing.definitions.push_back({name, "g", "the value in the condition on the nearest side",
                                   on_nearest_wall(walls, problem), Datum::boundary});
  }
  return with_variables(std::move(listing), problem);
}

const std::vector<std::string>& source_languages() {
  static const std::vector<std::string> all{"c",     "c++",    "cpp",     "fortran",  "python",
                                            "julia", "matlab", "freefem", "muparser", "latex"};
  return all;
}

std::string print_listing(const Listing& listing, const std::string& language) {
  return language == "latex" ? print_latex(listing) : print_code(listing, dialect_of(language));
}

std::string print_file(const Listing& listing, const std::filesystem::path& name) {
  const std::map<std::string, std::string> languages{
      {".h", "c"},         {".c", "c"},        {".hpp", "c++"},     {".hh", "c++"},
      {".hxx", "c++"},     {".cpp", "c++"},    {".f90", "fortran"}, {".f95", "fortran"},
      {".f08", "fortran"}, {".py", "python"},  {".jl", "julia"},    {".m", "matlab"},
      {".idp", "freefem"}, {".edp", "freefem"}};
  const auto language = languages.find(lower_case(name.extension().string()));
  if (language == languages.end()) {
    std::vector<std::string> known;
    known.reserve(languages.size());
    for (const auto& [extension, its_language] : languages) known.push_back(extension);
    throw InputError(fmt::format("the extension of {} does not tell its language", name.string()),
                     {.hint = "use one of " + join(known)});
  }
  Dialect dialect = dialect_of(language->second);
  if (language->second == "matlab") {  // which knows a class by the name of its file
    for (std::string* text : {&dialect.opening, &dialect.spellings["if"]}) {
      *text = reports::replace_all(*text, "manufactured", name.stem().string());
    }
  }
  return print_code(listing, dialect);
}

}  // namespace fdverify
