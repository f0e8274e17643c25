#include "case/analysis_request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "case/load.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/settings.hpp"

namespace fdverify::analysis {
namespace {

using Settings = std::map<std::string, std::string>;

bool is_coordinate(const std::string& name) { return contains({"x", "y", "z", "t"}, name); }

std::optional<std::string> take(Settings& settings, const std::string& name) {
  auto entry = settings.extract(name);
  return entry ? std::optional(entry.mapped()) : std::nullopt;
}

double step_value(const std::string& name, const std::string& text) {
  const double value = setting_value(name, text);
  if (value < 1e-30 || value > 1e30) {
    throw InputError(fmt::format("{} must be positive, from 1e-30 to 1e30, not {}", name, text));
  }
  return value;
}

/// The name under which a setting counts as a step or a number: "h" for dx. Empty for any other.
std::string step_name(const std::string& name, const Problem& problem) {
  if (contains({"h", "dt", "r", "number"}, name)) return name;
  if (contains({"courant", "nu", "ν", "cfl", "CFL", "Co"}, name)) return "courant";
  if (name == "Fo") return "r";
  const Substitutions meanings = textbook_names(name, problem);
  if (meanings.empty()) return {};
  const Expr& meaning = meanings.begin()->second;
  if (meaning == variable("dt")) return "dt";
  if (depends_on(meaning, "dt")) return {};
  return name.ends_with(problem.axis_name(0)) ? "h" : "dy";
}

/// A spacing in y gives the domain the shape of the cells.
void take_steps(Settings& settings, AnalysisRequest& asked) {
  for (const auto& [name, text] : Settings(settings)) {
    const std::string step = step_name(name, asked.request.problem);
    if (step.empty()) continue;
    if (!asked.steps.emplace(step, step_value(name, text)).second) {
      throw InputError(fmt::format("--set {}: {} is given twice", name, step));
    }
    settings.erase(name);
  }
  const auto dy = asked.steps.extract("dy");
  if (!dy) return;
  if (!asked.steps.contains("h")) throw InputError("--set dy needs dx as well");
  std::vector<Interval>& space = asked.request.problem.space;
  space[1].hi = space[1].lo + space[0].length() * to_digits(dy.mapped() / asked.steps.at("h"), 15);
}

void take_point(Settings& settings, SchemeRequest& request) {
  for (const std::string& name :
       std::vector<std::string>{"x", "y", "t", request.problem.unknowns[0]}) {
    if (const auto text = take(settings, name)) request.point[name] = setting_value(name, *text);
  }
}

Method method_of(const AnalyzeArguments& arguments) {
  Method method{.scheme = arguments.scheme,
                .space = arguments.space,
                .time = arguments.time,
                .formula = arguments.formula};
  if (const auto pair = split_list(method.scheme, "+");
      pair.size() == 2 && method.space.empty() && method.time.empty()) {
    method = {.space = pair[0], .time = pair[1], .formula = method.formula};
  }
  method.space = plain_name(method.space);
  method.time = plain_name(method.time);
  const std::array given{!method.scheme.empty(), !method.formula.empty(), !method.space.empty()};
  if (std::count(given.begin(), given.end(), true) != 1 ||
      method.space.empty() != method.time.empty()) {
    throw InputError("give just one of: a scheme's name; --formula; --space with --time",
                     {.hint = "`fdverify list` shows the names"});
  }
  return method;
}

/// A scheme's own model, where its name has only one.
std::string default_equation(const Method& method) {
  std::vector<std::string> models;
  for (const Scheme& scheme : all_schemes()) {
    const bool named = scheme.name == plain_name(method.scheme);
    if (named && !scheme.model.empty() && !contains(models, scheme.model))
      models.push_back(scheme.model);
  }
  if (models.size() == 1) return models[0];
  throw InputError("--equation is missing",
                   {.hint = "such as \"" +
                            join(models.empty() ? std::vector<std::string>{"u_t = a*u_xx"} : models,
                                 "\" or \"") +
                            "\""});
}

/// Takes the settings of the equation's parameters, whose own names need values in turn.
void add_parameters(const std::vector<std::string>& names, Settings& settings, ProblemText& text) {
  for (const std::string& name : names) {
    if (is_coordinate(name) || contains(text.unknowns, name) || text.parameters.contains(name))
      continue;
    if (name == "h" || name == "dt") {
      throw InputError(
          fmt::format("'{}' is a step of the grid, so the equation cannot hold it", name));
    }
    const std::string value = text.parameters[name] = take(settings, name).value_or("1");
    add_parameters(scan_names(value).plain, settings, text);
  }
}

ProblemText problem_text(const AnalyzeArguments& arguments, const std::string& equation,
                         Settings& settings) {
  std::vector<std::string> declared;
  for (const auto& setting : settings) {
    if (setting.first.find('_') != std::string::npos) declared.push_back(setting.first);
  }
  const Names names = scan_names(equation, declared);
  ProblemText text{.equations = {equation}, .unknowns = names.differentiated};
  if (text.unknowns.empty()) text.unknowns = {"u"};
  if (text.unknowns.size() > 1) {
    throw InputError(fmt::format("the analysis covers one unknown, but the equation has {}",
                                 join(text.unknowns)),
                     {.hint = "give a parameter such as a_x its value with --set"});
  }
  add_parameters(names.plain, settings, text);
  add_parameters(declared, settings, text);

  Scope scope{.unknowns = text.unknowns};
  for (const auto& parameter : text.parameters) scope.variables.push_back(parameter.first);
  const Sides sides = parse_sides(equation, scope);
  const Expr residual = sides.lhs - sides.rhs.value_or(0.0);
  Partials orders{};
  for (const Expr& node : post_order({expand_derivatives(residual)})) {
    for (std::size_t d = 0; d < orders.size(); ++d)
      orders[d] = std::max(orders[d], node->partials[d]);
  }
  if (orders[2] > 0) throw InputError("the analysis covers one and two dimensions, not z");
  text.space.assign(orders[1] > 0 ? 2 : 1, {"0", "1"});
  if (orders[3] > 0) {
    text.time = {"0", "1"};
    text.initial = {{"", "0"}};
  }
  text.boundary["all"] = {orders[3] == 0 ? (orders[0] == 4 ? "clamped" : "dirichlet")
                                         : (arguments.boundary.empty() ? "periodic" : "dirichlet")};
  for (const std::string& given : arguments.boundary) {
    const std::vector<std::string> parts = split_list(given, ":");
    if (parts.empty() || parts.size() > 2) throw InputError("--boundary needs [SIDE:]CONDITION");
    text.boundary[parts.size() == 2 ? parts[0] : "all"] = {parts.back()};
    if (parts.back().find('_') != std::string::npos) {
      add_parameters(scan_names(parts.back()).plain, settings, text);
    }
  }
  return text;
}

/// Names that only the formula uses: given a definition, known from the textbooks, or else 1. A
/// plain value for one of the textbooks' names is left to be taken as a step.
void define_formula_names(Settings& settings, AnalysisRequest& asked) {
  SchemeRequest& request = asked.request;
  Problem& problem = request.problem;
  const std::string formula = with_usual_indices(request.method.formula, problem);
  const Substitutions usual = textbook_names(formula, frozen_problem(request));
  std::vector<std::string> known{"i", "j", "n", "h", "dt", "f", "x", "y", "t", problem.unknowns[0]};
  for (const auto& parameter : problem.parameters) known.push_back(parameter.first);
  for (const auto& definition : problem.definitions) known.push_back(definition.first);
  const std::vector<Token> tokens = tokenize(formula);
  for (std::size_t k = 0; k + 1 < tokens.size(); ++k) {
    const std::string& name = tokens[k].text;
    if (tokens[k].kind != Token::Kind::name || name == "pi" || contains(known, name) ||
        contains({"(", "["}, tokens[k + 1].text)) {
      continue;
    }
    known.push_back(name);
    const auto given = settings.find(name);
    if (given != settings.end() &&
        !(usual.contains(name) && scan_names(given->second).plain.empty())) {
      problem.definitions[name] = parse_option(given->second, problem);
      settings.erase(given);
    } else if (usual.contains(name)) {
      if (!depends_on(usual.at(name), "dt")) continue;
      asked.notes.push_back(
          fmt::format("In the formula, {} is taken as {}.", name, to_string(usual.at(name))));
    } else {
      problem.parameters[name] = 1;
      asked.guessed.push_back(name);
      asked.notes.push_back(
          fmt::format("The formula's '{0}' is not in the equation. It is taken as 1; --set {0}=... "
                      "changes that.",
                      name));
    }
  }
}

/// A named scheme takes all that is left; the others take the options that they are known to have.
void take_options(Settings& settings, SchemeRequest& request) {
  Method& method = request.method;
  if (!method.scheme.empty()) method.options = std::exchange(settings, {});
  for (const std::string key : {"closure", "flux", "limiter", "weights"}) {
    if (const auto text = take(settings, key)) method.options[key] = *text;
  }
  const bool spelt_with_option = method.space.starts_with("muscl-");
  if (!method.scheme.empty() || !method.options.empty() || spelt_with_option) {
    method = choose_scheme(method, request.problem).method;
  }
}

AnalysisRequest request_of_case(const std::string& target, Settings& settings) {
  AnalysisRequest asked;
  std::vector<std::string> overrides;
  for (const auto& [key, value] : settings) {
    if (key.find('.') != std::string::npos) overrides.push_back(fmt::format("{}={}", key, value));
  }
  std::erase_if(settings,
                [](const auto& entry) { return entry.first.find('.') != std::string::npos; });
  const CaseSource source = find_one_case(target, overrides);
  try {
    const Case spec = read_case(source);
    if (!spec.scheme) throw InputError("a command has no formula to analyse", {.key = "method"});
    asked.request = {.problem = spec.problem, .method = spec.scheme->method};
  } catch (const InputError& error) {
    throw source.locate(error);
  }
  take_steps(settings, asked);
  take_point(settings, asked.request);
  return asked;
}

AnalysisRequest request_of_text(const AnalyzeArguments& arguments, Settings& settings) {
  AnalysisRequest asked{.request = {.method = method_of(arguments)}};
  SchemeRequest& request = asked.request;
  const std::string equation =
      arguments.equation.empty() ? default_equation(request.method) : arguments.equation;
  request.problem = pose(problem_text(arguments, equation, settings)).problem;
  const std::vector<LinearTerm> terms = linearised(request.problem.equations[0]);
  if (std::none_of(terms.begin(), terms.end(),
                   [](const LinearTerm& term) { return depends_on(term.coefficient, "f"); })) {
    request.problem.parameters.erase("f");  // it is the source
  }
  take_point(settings, request);
  if (!request.method.formula.empty()) define_formula_names(settings, asked);
  take_steps(settings, asked);
  take_options(settings, request);
  return asked;
}

}  // namespace

AnalysisRequest read_request(const AnalyzeArguments& arguments) {
  Settings settings;
  for (const auto& [name, value] : read_settings(arguments.settings, "--set"))
    settings[name] = value;
  const bool is_case = arguments.scheme.find(".toml") != std::string::npos;
  if (is_case &&
      !((arguments.equation + arguments.formula + arguments.space + arguments.time).empty() &&
        arguments.boundary.empty())) {
    throw InputError("a case file gives the equation, the method and the boundary itself");
  }
  AnalysisRequest asked =
      is_case ? request_of_case(arguments.scheme, settings) : request_of_text(arguments, settings);
  Problem& problem = asked.request.problem;
  if (!settings.empty()) {
    std::vector<std::string> known{"h", "dt", "courant", "r"};
    for (const auto& parameter : problem.parameters) {
      known.push_back((is_case ? "problem.parameters." : "") + parameter.first);
    }
    throw InputError(fmt::format("--set {}: nothing has that name", settings.begin()->first),
                     {.hint = "known here: " + join(known)});
  }
  asked.measure = arguments.measure;
  asked.n = arguments.n;
  if (!arguments.boundary.empty() && !asked.n) asked.n = problem.dimension() == 1 ? 20 : 6;
  if (!asked.n) return asked;
  if (*asked.n < 2) throw InputError("--n must be at least 2");
  const auto n = static_cast<double>(*asked.n);
  const double h = asked.steps.try_emplace("h", problem.space[0].length() / n).first->second;
  const double scale = n * h / problem.space[0].length();
  for (Interval& side : problem.space) side.hi = side.lo + side.length() * scale;
  if (!problem.time || problem.periodic(0)) asked.n.reset();
  return asked;
}

}  // namespace fdverify::analysis
