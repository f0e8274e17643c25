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

void take_steps(Settings& settings, AnalysisRequest& asked) {
  for (const std::string name : {"h", "dt", "courant", "nu", "ν", "r", "number"}) {
    const std::optional<std::string> text = take(settings, name);
    if (!text) continue;
    const double value = setting_value(name, *text);
    if (value < 1e-30 || value > 1e30) {
      throw InputError(fmt::format("{} must be positive, from 1e-30 to 1e30, not {}", name, *text));
    }
    asked.steps[name == "nu" || name == "ν" ? "courant" : name] = value;
  }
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

/// The number that a formula means by r, nu or courant.
Expr usual_number(const std::string& name, const SchemeRequest& request) {
  const int power = name == "r" ? 2 : 1;
  const std::vector<LinearTerm> terms =
      frozen_terms(request.problem.equations[0], request.problem.unknowns[0], request.point);
  for (const LinearTerm& time : terms) {
    for (const LinearTerm& space : terms) {
      if (time.time_order() == 0 || space.partials != Partials{power * time.time_order(), 0, 0, 0})
        continue;
      Expr c = space.coefficient / time.coefficient;
      if (space.space_order() % 2 == 0) c = -c;
      c = time.time_order() == 1 ? simplify(c) : make_call("sqrt", {simplify(c)});
      return c * variable("dt") / pow(variable("h"), power);
    }
  }
  throw InputError(fmt::format("the formula uses '{}', which this equation does not define", name),
                   {.hint = fmt::format("add --set '{}=...'", name)});
}

/// Names that only the formula uses: given a value or a definition, a usual number, or else 1. The
/// formula is written out with them, as a case file would need it.
void define_formula_names(Settings& settings, AnalysisRequest& asked) {
  SchemeRequest& request = asked.request;
  Problem& problem = request.problem;
  std::vector<std::string> known{"i", "j", "n", "h", "dt", "f", "x", "y", "t", problem.unknowns[0]};
  for (const auto& parameter : problem.parameters) known.push_back(parameter.first);
  for (const auto& definition : problem.definitions) known.push_back(definition.first);
  Substitutions definitions;
  for (const std::string& name : scan_names(request.method.formula, known).plain) {
    const bool usual = contains({"r", "nu", "ν", "courant"}, name);
    const bool given =
        settings.contains(name) && !(usual && scan_names(settings[name]).plain.empty());
    if (given) {
      definitions[name] = parse_expression(
          *take(settings, name), {.variables = {"h", "dt"}, .parameters = problem.parameters});
      continue;
    }
    if (usual || name == "dx" || name == "dy") {
      definitions[name] = usual ? usual_number(name, request) : variable("h");
      asked.notes.push_back(
          fmt::format("In the formula, {} is taken as {}.", name, to_string(definitions[name])));
    } else {
      problem.parameters[name] = 1;
      asked.notes.push_back(
          fmt::format("The formula's '{0}' is not in the equation. It is taken as 1; --set {0}=... "
                      "changes that.",
                      name));
    }
  }
  if (definitions.empty()) return;
  definitions.insert(problem.definitions.begin(), problem.definitions.end());
  Scope scope{
      .parameters = problem.parameters, .definitions = definitions, .unknowns = problem.unknowns};
  scope.variables.insert(scope.variables.end(), {"i", "j", "n", "h", "dt"});
  if (!problem.parameters.contains("f")) scope.unknowns.emplace_back("f");
  const Sides sides = parse_sides(request.method.formula, scope);
  request.method.formula = to_string(sides.lhs) + " = " + to_string(sides.rhs.value_or(0.0));
}

AnalysisRequest request_of_case(const std::string& target, Settings& settings) {
  AnalysisRequest asked;
  take_steps(settings, asked);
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
  if (!request.method.scheme.empty()) {
    request.method.options = std::exchange(settings, {});
    request.method = choose_scheme(request.method, request.problem).method;
  }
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
  for (Interval& side : problem.space) side.hi = side.lo + n * h;
  if (!problem.time || problem.periodic(0)) asked.n.reset();
  return asked;
}

}  // namespace fdverify::analysis
