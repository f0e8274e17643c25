#include "schemes/registry/registry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "problem/keyed.hpp"
#include "support/names.hpp"

namespace fdverify {
namespace {

std::string who_can_solve(const Problem& problem) {
  std::vector<std::string> able;
  for (const Scheme& scheme : all_schemes()) {
    if (!contains(able, scheme.name) && !objection_to(scheme, problem)) able.push_back(scheme.name);
  }
  try {
    if (!objection_to(method_of_lines({.space = "central-2", .time = "rk4"}, problem), problem)) {
      able.emplace_back("the method of lines (space and time)");
    }
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): then it is not among them
  }
  return able.empty() ? "No built-in scheme can; method.command verifies your own solver"
                      : "These can: " + join(able);
}

struct Objection {
  std::string reason;
  std::vector<std::string> families;
};

/// Each reason once. That a namesake is for another kind of domain ("it is for 2D problems") is
/// worth saying only when there is nothing else to say.
std::string reasons_in_words(std::vector<Objection> objections) {
  const auto elsewhere = [](const Objection& o) { return o.reason.starts_with("it is for "); };
  if (!std::all_of(objections.begin(), objections.end(), elsewhere))
    std::erase_if(objections, elsewhere);
  if (objections.size() == 1) return objections[0].reason;
  std::vector<std::string> clauses;
  clauses.reserve(objections.size());
  for (const auto& [reason, families] : objections) {
    clauses.push_back(fmt::format("as a scheme for {}, {}", join(families, " or "), reason));
  }
  return join(clauses, "; ");
}

Scheme named_scheme(const std::string& name, const Problem& problem) {
  const std::string wanted = plain_name(name);
  std::vector<std::string> known;
  std::vector<Objection> objections;
  for (const Scheme& scheme : all_schemes()) {
    known.push_back(scheme.name);
    if (scheme.name != wanted &&
        std::none_of(scheme.aliases.begin(), scheme.aliases.end(),
                     [&](const std::string& alias) { return plain_name(alias) == wanted; })) {
      continue;
    }
    const std::optional<std::string> objection = objection_to(scheme, problem);
    if (!objection) return scheme;
    auto same = std::find_if(objections.begin(), objections.end(),
                             [&](const Objection& o) { return o.reason == *objection; });
    if (same == objections.end()) same = objections.insert(same, {*objection, {}});
    same->families.push_back(scheme.family);
  }
  if (objections.empty()) {
    const std::string hint = did_you_mean(wanted, known);
    throw InputError(fmt::format("unknown scheme '{}'", name),
                     {.hint = hint.empty() ? "`fdverify list` shows them all" : hint});
  }
  throw InputError(fmt::format("'{}' cannot solve this problem: {}. {}", name,
                               reasons_in_words(objections), who_can_solve(problem)));
}

Scheme unless_refused(Scheme scheme, const Problem& problem) {
  if (const auto objection = objection_to(scheme, problem)) {
    throw InputError(fmt::format("this method cannot solve the problem: {}. {}", *objection,
                                 who_can_solve(problem)));
  }
  return scheme;
}

Scheme find_scheme(const Method& method, const Problem& problem) {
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
    return at_key("method.space",
                  [&] { return unless_refused(method_of_lines(method, problem), problem); });
  }
  if (!method.formula.empty()) {
    const auto typed = problem.dimension() == 1 ? typed_scheme : typed_plane_scheme;
    return at_key("method.formula",
                  [&] { return unless_refused(typed(method, problem), problem); });
  }
  return at_key("method.scheme", [&] { return named_scheme(method.scheme, problem); });
}

/// A choice in its usual spelling, or a number in plain form.
std::string option_value(const SchemeOption& option, const std::string& given,
                         const Problem& problem) {
  if (option.choices.empty()) {
    const Expr e = parse_expression(given, {.variables = {}, .parameters = problem.parameters});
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
  if (problem.boundary.empty() || problem.boundary[0].empty()) {
    throw InputError(
        "the boundary is missing",
        {.key = "problem.boundary", .hint = "add boundary = \"dirichlet\", or another kind"});
  }
  if (problem.time && problem.initial.empty()) {
    throw InputError("the problem needs `exact` or `initial`", {.key = "problem"});
  }
}

}  // namespace

std::optional<std::string> objection_to(const Scheme& scheme, const Problem& problem) {
  if (scheme.objection) {
    if (auto objection = scheme.objection(problem)) return objection;
  }
  if (problem.time && !scheme.start)
    return "it is for steady problems, and this one has a time span";
  if (!problem.time && !scheme.steady) return "it steps in time, and this problem is steady";
  return std::nullopt;
}

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  for (const std::string_view dash : {" ", "_", "–", "—", "−"}) {
    for (std::size_t at = plain.find(dash); at != plain.npos; at = plain.find(dash, at)) {
      plain.replace(at, dash.size(), 1, '-');
    }
  }
  return plain;
}

const std::vector<Scheme>& all_schemes() {
  static const std::vector<Scheme> all = [] {
    std::vector<Scheme> schemes;
    for (const auto list : {classical_schemes, line_schemes, plane_schemes}) {
      for (Scheme& scheme : list()) schemes.push_back(std::move(scheme));
    }
    return schemes;
  }();
  return all;
}

ChosenScheme choose_scheme(const Method& method, const Problem& problem) {
  require_data(problem);
  ChosenScheme chosen{.method = method};
  chosen.method.space = plain_name(method.space);
  chosen.method.time = plain_name(method.time);
  chosen.scheme = find_scheme(chosen.method, problem);
  if (!method.scheme.empty()) chosen.method.scheme = chosen.scheme.name;
  chosen.method.options = complete_options(method, chosen.scheme, problem);
  return chosen;
}

std::shared_ptr<const Solver> make_solver(const Method& method, const Problem& problem) {
  return make_solver(choose_scheme(method, problem));
}

}  // namespace fdverify
