#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "fdverify/error.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"
#include "linear/sparse_solver.hpp"
#include "schemes/core/singular_sides.hpp"
#include "schemes/lines/assembly/ordinary.hpp"
#include "schemes/lines/space/line_operator.hpp"
#include "schemes/lines/time/integrator.hpp"
#include "schemes/plane/schemes.hpp"
#include "schemes/stencil/schemes.hpp"

namespace fdverify {
namespace {

/// The space's options, with any that its spelling settles ("muscl-mc") narrowed to that choice.
std::vector<SchemeOption> options_as_spelt(const Space& space, const std::string& spelling) {
  std::vector<SchemeOption> options = space.options;
  for (SchemeOption& option : options) {
    const auto named = std::ranges::find_if(option.choices, [&](const std::string& choice) {
      return lower_case(spelling) == space.name + "-" + choice;
    });
    if (named == option.choices.end()) continue;
    option.fallback = *named;
    option.choices = {option.fallback};
  }
  return options;
}

/// How many factored matrices of one stage's size the integrator keeps, or their like in fill.
double factor_count(const Integrator& integrator) {
  const lines::Rows a = lines::read_tableau(integrator.tableau).a;
  std::set<double> diagonal;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = i + 1; j < a.size(); ++j) {
      if (a[i][j] != 0) return static_cast<double>(a.size() * a.size());  // the stages are coupled
    }
    if (a[i][i] != 0) diagonal.insert(a[i][i]);
  }
  return static_cast<double>(diagonal.size()) + (integrator.multistep() ? 1 : 0);
}

/// method.space with method.time or method.tableau, in one dimension or two.
Scheme method_of_lines(const Method& method) {
  if (method.space.empty()) {
    std::vector<std::string> names;
    for (const Space& space : all_spaces()) names.push_back(space.name);
    throw InputError("a time integrator needs method.space: one of " + join(names),
                     {.key = method.tableau ? "method.tableau" : "method.time"});
  }
  const Space& space = find_space(method.space);
  const Integrator integrator = lines::integrator_of(method);
  const auto flux = method.options.find("flux");
  const bool flux_given = flux != method.options.end() && plain_name(flux->second) != "godunov";
  return {.name = space.name + " with " + integrator.name,
          .family = "method-of-lines",
          .summary = space.summary + "; " + integrator.summary,
          .frozen = !space.linear(),
          .time_order = integrator.order,
          .space_order = space.order,
          .options = options_as_spelt(space, method.space),
          .factor_bytes =
              [&space, count = factor_count(integrator)](const Problem& problem, double nodes) {
                const auto unknowns = static_cast<double>(problem.unknowns.size());
                const auto reach = static_cast<double>(lines::reach_of(space));
                return count * unknowns * unknowns *
                       SparseSolver::bytes_needed(problem.dimension(), nodes, reach);
              },
          .objection = lines::objection_by([&space, flux_given](const Problem& problem) {
            if (problem.dimension() == 2) return plane::check_lines(space, problem, flux_given);
            lines::check_space(space, problem, lines::read_balances(problem));
            if (flux_given) lines::require_conservation_form(problem);
          }),
          .start =
              [&space, integrator](const Problem& problem, const Resolution& resolution,
                                   const Method& chosen) {
                if (problem.dimension() == 2) {
                  return plane::start_lines(problem, resolution, space, integrator, chosen.options);
                }
                return lines::start_lines(problem, resolution, space, integrator, chosen.options);
              }};
}

std::string who_can_solve(const Problem& problem) {
  std::vector<std::string> able;
  for (const Scheme& scheme : all_schemes()) {
    if (!contains(able, scheme.name) && !objection_to(scheme, problem)) able.push_back(scheme.name);
  }
  try {
    if (!objection_to(method_of_lines({.space = "central-2", .time = "rk4"}), problem)) {
      able.emplace_back("the method of lines (space and time)");
    }
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): then it is not among them
  }
  return able.empty() ? "No built-in scheme can; method.command verifies your own solver"
                      : "These can: " + join(able);
}

/// An objection, and the families whose schemes of one name make it.
struct Refusal {
  Objection objection;
  std::vector<std::string> families;
};

/// Each reason once. That a scheme of the same name is for another class of problem is worth saying
/// only when there is nothing else to say.
std::string reasons_in_words(std::vector<Refusal> refusals) {
  const auto of_class = [](const Refusal& refusal) {
    return refusal.objection.kind == Objection::Kind::problem_class;
  };
  if (!std::ranges::all_of(refusals, of_class)) std::erase_if(refusals, of_class);
  if (refusals.size() == 1) return refusals[0].objection.reason;
  std::vector<std::string> clauses;
  clauses.reserve(refusals.size());
  for (const auto& [objection, families] : refusals) {
    clauses.push_back(
        fmt::format("as a scheme for {}, {}", join(families, " or "), objection.reason));
  }
  return join(clauses, "; ");
}

Scheme named_scheme(const std::string& name, const Problem& problem) {
  const std::string wanted = plain_name(name);
  std::vector<std::string> known;
  std::vector<Refusal> refusals;
  for (const Scheme& scheme : all_schemes()) {
    known.push_back(scheme.name);
    if (scheme.name != wanted && std::ranges::count(scheme.aliases, wanted, plain_name) == 0)
      continue;
    const std::optional<Objection> objection = objection_to(scheme, problem);
    if (!objection) return scheme;
    auto same = std::ranges::find_if(
        refusals, [&](const Refusal& r) { return r.objection.reason == objection->reason; });
    if (same == refusals.end()) same = refusals.insert(same, {*objection, {}});
    same->families.push_back(scheme.family);
  }
  if (refusals.empty()) {
    const std::string hint = did_you_mean(wanted, known);
    throw InputError(fmt::format("unknown scheme '{}'", name),
                     {.hint = hint.empty() ? "`fdverify list` shows them all" : hint});
  }
  throw InputError(fmt::format("'{}' cannot solve this problem: {}. {}", name,
                               reasons_in_words(refusals), who_can_solve(problem)));
}

Scheme unless_refused(Scheme scheme, const Problem& problem) {
  if (const auto objection = objection_to(scheme, problem)) {
    throw InputError(fmt::format("this method cannot solve the problem: {}. {}", objection->reason,
                                 who_can_solve(problem)));
  }
  return scheme;
}

Scheme integrator_alone(const Method& method, const Problem& problem) {
  if (!(method.scheme + method.space + method.formula).empty() ||
      (method.time.empty() && !method.tableau)) {
    throw InputError(
        "a problem with no space coordinate is an ODE, and its method is one of: time; tableau; "
        "command",
        {.key = "method", .hint = "such as time = \"rk4\""});
  }
  Scheme scheme = lines::ordinary_scheme(method);
  if (const auto objection = objection_to(scheme, problem)) {
    throw InputError("this method cannot solve the problem: " + objection->reason,
                     {.key = "problem.equation"});
  }
  return scheme;
}

Scheme find_scheme(const Method& method, const Problem& problem) {
  if (problem.dimension() == 0) return integrator_alone(method, problem);
  const bool lines = !method.space.empty() || !method.time.empty() || method.tableau;
  const std::array given{!method.scheme.empty(), !method.formula.empty(), lines};
  if (std::count(given.begin(), given.end(), true) != 1) {
    throw InputError(
        "the method needs just one of: scheme; space with time; formula; command. For this "
        "problem: " +
            who_can_solve(problem),
        {.key = "method"});
  }
  if (lines) {
    return at_key("method.space", [&] { return unless_refused(method_of_lines(method), problem); });
  }
  if (!method.formula.empty()) {
    const auto typed = problem.dimension() == 1 ? classical::typed_scheme : plane::typed_scheme;
    return at_key("method.formula",
                  [&] { return unless_refused(typed(method, problem), problem); });
  }
  return at_key("method.scheme", [&] { return named_scheme(method.scheme, problem); });
}

/// A choice in its usual spelling, a number in plain form, or an expression in the steps.
std::string option_value(const SchemeOption& option, const std::string& given,
                         const Problem& problem) {
  if (option.choices.empty()) {
    const Expr e = parse_option(given, problem);
    if (e->has_variable) return given;
    const double value = evaluate(e);
    if (!std::isfinite(value)) throw InputError(fmt::format("{} is not finite", option.key));
    return fmt::format("{}", value);
  }
  for (const std::string& choice : option.choices) {
    if (plain_name(choice) == plain_name(given)) return choice;
  }
  throw InputError(fmt::format("{} cannot be '{}'", option.key, given),
                   {.hint = "use one of " + join(option.choices)});
}

std::map<std::string, std::string> complete_options(const Method& method, const Scheme& scheme,
                                                    const Problem& problem) {
  std::map<std::string, std::string> options;
  std::vector<std::string> known;
  for (const SchemeOption& option : scheme.options) {
    known.push_back(option.key);
    const auto given = method.options.find(option.key);
    options[option.key] =
        given == method.options.end() ? option.fallback : at_key("method." + option.key, [&] {
          return option_value(option, given->second, problem);
        });
  }
  for (const auto& entry : method.options) {
    if (options.contains(entry.first)) continue;
    std::string hint = did_you_mean(entry.first, known);
    if (hint.empty()) hint = known.empty() ? "it has none" : "it has " + join(known);
    throw InputError(fmt::format("unknown key '{}': not an option of {}", entry.first, scheme.name),
                     {.key = "method." + entry.first, .hint = hint, .unknown_key = true});
  }
  return options;
}

void require_data(const Problem& problem) {
  if (problem.dimension() > 0 && (problem.boundary.empty() || problem.boundary[0].empty())) {
    throw InputError(
        "the boundary is missing",
        {.key = "problem.boundary", .hint = "add boundary = \"dirichlet\", or another kind"});
  }
  if (problem.time && problem.initial.empty()) {
    throw InputError("the problem needs `exact` or `initial`", {.key = "problem"});
  }
}

}  // namespace

ChosenScheme choose_scheme(const Method& method, const Problem& problem) {
  require_data(problem);
  ChosenScheme chosen{.method = method};
  chosen.method.space = plain_name(method.space);
  chosen.method.time = plain_name(method.time);
  // A formula is run as it was typed, and a one-sided closure solves no equation on the side.
  const auto closure = method.options.find("closure");
  const bool as_given = !method.formula.empty() || (closure != method.options.end() &&
                                                    plain_name(closure->second) == "one-sided");
  const RegularProblem regular = as_given ? RegularProblem{problem} : regularised(problem);
  try {
    chosen.scheme = find_scheme(chosen.method, regular.problem);
  } catch (const InputError& error) {
    if (regular.sides.empty()) throw;
    throw InputError(fmt::format("{}. The {} side is singular, so derivatives of products were "
                                 "worked out",
                                 error.what(), side_names.at(regular.sides[0])),
                     error.place());
  }
  if (!method.scheme.empty()) chosen.method.scheme = chosen.scheme.name;
  chosen.method.options = complete_options(method, chosen.scheme, problem);
  if (chosen.scheme.specialise) chosen.scheme.specialise(chosen.scheme, chosen.method);
  chosen.singular_sides = regular.sides;
  if (!regular.sides.empty()) chosen.scheme = regularising(std::move(chosen.scheme));
  return chosen;
}

std::shared_ptr<const Solver> make_solver(const Method& method, const Problem& problem) {
  return make_solver(choose_scheme(method, problem));
}

}  // namespace fdverify
