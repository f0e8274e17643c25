#include "stability/scheme_analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::analysis {
namespace {

constexpr int spread_steps = 6;
constexpr int spread_reach = 3;
constexpr int tabled_modes = 8;

/// Parameters stay symbols if they can, so that a formula that is right only for a = 1 shows it.
void find_accuracy(SchemeRequest request, SchemeAnalysis& found) {
  std::string note;
  try {
    found.scheme = linear_scheme(request);
    found.accuracy = accuracy_of(found.scheme);
    if (found.accuracy.consistent) return;
    note = "The formula is consistent only for these values of the parameters.";
  } catch (const NeedsValues&) {  // NOLINT(bugprone-empty-catch): values are put in below
  }
  request.numeric = true;
  LinearScheme scheme = linear_scheme(request);
  Accuracy accuracy = accuracy_of(scheme);
  if (!note.empty() && !accuracy.consistent) return;
  found.scheme = std::move(scheme);
  found.accuracy = std::move(accuracy);
  if (!note.empty()) found.notes.push_back(note);
}

void describe_method(const SchemeRequest& request, SchemeAnalysis& found) {
  const Method& method = request.method;
  found.formula = method.formula;
  found.method = "typed formula";
  if (!method.scheme.empty()) {
    const auto [scheme, chosen, singular_sides] = choose_scheme(method, request.problem);
    found.method = scheme.name;
    found.formula = scheme.formula;
    for (const SchemeOption& option : scheme.options) {
      const std::string& text = chosen.options.at(option.key);
      if (option.choices.empty()) {
        if (const auto value = constant_value(parse_option(text, frozen_problem(request)))) {
          found.parameters[option.key] = *value;
          continue;
        }
      }
      if (text != option.fallback)
        found.notes.push_back(fmt::format("With {} = {}.", option.key, text));
    }
  } else if (!method.space.empty()) {
    found.method = find_space(method.space).name + " + " +
                   (method.tableau ? "tableau" : find_integrator(method.time).name);
  }
  if (method.tableau) {
    const int order = lines::order_of(lines::read_tableau(*method.tableau));
    if (order < found.accuracy.orders.time) {
      found.notes.push_back(fmt::format(
          "With a source, or on a nonlinear equation, the tableau has only order {}.", order));
    }
  }
}

struct GivenSteps {
  std::optional<double> h{};
  std::optional<double> number{};
};

/// Any two of h, dt and the numbers fix the rest.
GivenSteps given_steps(const Values& steps, const LinearScheme& scheme) {
  const auto given = [&](const std::string& name) {
    return steps.contains(name) ? std::optional(steps.at(name)) : std::nullopt;
  };
  const StepNumber& number = scheme.number;
  const std::optional<double> speed = convection_speed(scheme);
  for (const char* name : {"courant", "r", "number"}) {
    if (!given(name) || name == number.name() || (speed && name == std::string("courant")))
      continue;
    throw InputError(fmt::format("--set {}: this equation's number is {}", name, number.name()));
  }
  if (steps.size() > 2) throw InputError("give at most two of h, dt, courant and r");
  GivenSteps result{given("h"), given(number.name())};
  std::optional<double> dt = given("dt");
  if (speed && given("courant")) {
    const double time_per_length = *given("courant") / *speed;
    if (result.number) result.h = number.coefficient * time_per_length / *result.number;
    if (dt) result.h = *dt / time_per_length;
    if (!result.h) throw InputError("--set courant needs r, h or dt as well, for this equation");
    dt = time_per_length * *result.h;
  }
  if (dt && !result.h) {
    if (!result.number) throw InputError("--set dt needs h as well");
    result.h = std::pow(*dt / number.dt(*result.number, 1), 1 / number.power);
  }
  if (dt) result.number = number.of(*dt, *result.h);
  return result;
}

/// 1/2, which textbook tables use, unless the scheme is stable only elsewhere.
double typical_number(const Ranges& stable) {
  if (stable.empty() || within(stable, 0.5)) return 0.5;
  const StepRange& range = stable[0];
  return to_digits(
      range.highest == unbounded ? 2 * range.lowest : 0.2 * range.lowest + 0.8 * range.highest, 2);
}

void examine_boundary(const AnalysisRequest& asked, StepAnalysis& step) {
  const double limit = upper_limit(step.stable).value_or(1);
  std::vector<double> numbers{step.number};
  for (const double share : {0.5, 0.9, 1.1, 1.5}) numbers.push_back(to_digits(share * limit, 3));
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  step.boundary = boundary_effect(asked.request, step.grid.number, *asked.n, numbers);
  if (step.boundary->physical_growth || step.stable.empty()) return;

  constexpr double found_to = 1e-4;  // the eigenvalues' limit has five digits
  const Ranges& own = step.boundary->stable;
  StepRange& range = step.stable[0];
  if (own.empty() || own.back().highest < range.lowest) {
    step.stable.clear();
  } else if (own.back().highest < range.highest * (1 - found_to)) {
    range.highest = own.back().highest;
    step.stable.resize(1);
  }
}

Measurement measure_stepper(const AnalysisRequest& asked, const LinearScheme& scheme,
                            const StepAnalysis& step) {
  Measurement result;
  const double h = step.grid.h;
  const std::string& space = asked.request.method.space;
  if (space.empty() || find_space(space).kind != SpaceKind::muscl) {
    result.factor_difference = factor_difference(asked.request, scheme, h, step.number);
  }
  result.limit = periodic_limit(asked.request, h, step.von_neumann);
  result.agrees = agrees(result.limit, step.von_neumann, limit_tolerance);
  if (result.factor_difference > factor_tolerance) result.agrees = false;
  return result;
}

StepAnalysis analyze_step(const AnalysisRequest& asked, const LinearScheme& scheme) {
  GivenSteps given = given_steps(asked.steps, scheme);
  // Runs need a real grid, on which terms of lower order count.
  if (asked.measure && !given.h && on_grid(scheme, {}).principal_only) given.h = 1.0 / 64;
  StepAnalysis d{.grid = on_grid(scheme, given.h), .h = given.h};
  const RootCondition condition(d.grid.update);
  d.exact = condition.is_exact();
  d.stable = d.von_neumann = stable_ranges(d.grid, condition);
  if (convection_speed(scheme)) {
    d.region = stable_region(scheme, {0.1, 0.25, 0.5, 0.75, 0.9, 1.1, 1.5, 2, 4});
  }
  d.monotone = monotone_ranges(d.grid);
  d.cfl = cfl_bound(d.grid);
  d.number_given = given.number.has_value();
  d.number = given.number.value_or(typical_number(d.stable));
  d.modes = mode_responses(d.grid, d.number, tabled_modes);
  d.spread = error_spread(d.grid, d.number, spread_steps, spread_reach);
  if (asked.n) examine_boundary(asked, d);
  if (asked.measure) d.measurement = measure_stepper(asked, scheme, d);
  return d;
}

}  // namespace

bool StepAnalysis::boundary_lowers_limit() const {
  return !von_neumann.empty() && (stable.empty() || stable[0].highest < von_neumann[0].highest);
}

std::optional<double> StepAnalysis::largest_dt() const {
  if (!h || !upper_limit(stable)) return {};
  return to_digits(grid.number.dt(stable[0].highest, *h), 9);
}

SchemeAnalysis analyze(const AnalysisRequest& asked) {
  const SchemeRequest& request = asked.request;
  SchemeAnalysis found{.equation = request.problem.equations[0].text,
                       .parameters = request.problem.parameters,
                       .notes = asked.notes};
  find_accuracy(request, found);
  if (!found.accuracy.consistent && !asked.guessed.empty()) {
    throw InputError(
        fmt::format("the formula uses {}, which the equation does not define, and is inconsistent "
                    "with the value 1",
                    join(asked.guessed)),
        {.hint = fmt::format("say what it stands for, as in --set '{}=dt/h'", asked.guessed[0])});
  }
  describe_method(request, found);
  const LinearScheme& scheme = found.scheme;
  found.notes.insert(found.notes.end(), scheme.notes.begin(), scheme.notes.end());
  if (scheme.aspect != 1) {
    found.notes.push_back(fmt::format("Here h is the spacing in x, and that in y is {:.9g}*h.",
                                      scheme.aspect.value()));
  }
  if (!scheme.frozen.empty()) {
    found.notes.push_back(fmt::format(
        "The coefficients vary, so this is by frozen coefficients, at {}; --set moves that point. "
        "The limit must hold at every point, and is necessary rather than sufficient.",
        scheme.frozen));
  }
  if (scheme.steady() && asked.measure) throw InputError("a steady scheme has no step to measure");
  if (scheme.steady() || !found.accuracy.consistent) return found;

  const StepAnalysis& step = found.step.emplace(analyze_step(asked, scheme));
  if (!step.exact) {
    found.notes.emplace_back(
        "The scheme is too large for an exact root condition, so the limit comes from computed "
        "roots, for numbers from 0.01 to 100. It may miss a weak instability.");
  }
  if (step.grid.principal_only) {
    found.notes.emplace_back(
        step.h ? "Solutions of the equation itself grow, so stability means |G| <= 1 + O(dt), "
                 "and terms of lower order are left out of it."
               : "The limit and the tables hold as h -> 0, where terms of lower order drop out; "
                 "--set h=... includes them.");
  }
  return found;
}

}  // namespace fdverify::analysis
