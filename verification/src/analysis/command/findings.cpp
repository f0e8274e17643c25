#include "analysis/command/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/schemes.hpp"

namespace fdverify::analysis {
namespace {

constexpr int spread_steps = 6;
constexpr int spread_reach = 3;
constexpr int tabled_modes = 8;

/// Parameters stay symbols if they can, so that a formula that is right only for a = 1 shows it.
void find_accuracy(SchemeRequest request, Findings& findings) {
  std::string note;
  try {
    findings.scheme = linear_scheme(request);
    findings.accuracy = accuracy_of(findings.scheme);
    if (findings.accuracy.consistent) return;
    note = "The formula is consistent only for these values of the parameters.";
  } catch (const NeedsValues&) {  // NOLINT(bugprone-empty-catch): values are put in below
  }
  request.numeric = true;
  LinearScheme scheme = linear_scheme(request);
  Accuracy accuracy = accuracy_of(scheme);
  if (!note.empty() && !accuracy.consistent) return;
  findings.scheme = std::move(scheme);
  findings.accuracy = std::move(accuracy);
  if (!note.empty()) findings.notes.push_back(note);
}

void describe_method(const SchemeRequest& request, Findings& findings) {
  const Method& method = request.method;
  findings.formula = method.formula;
  findings.method = "typed formula";
  if (!method.scheme.empty()) {
    const Scheme scheme = choose_scheme(method, request.problem).scheme;
    findings.method = scheme.name;
    findings.formula = scheme.formula;
    for (const SchemeOption& option : scheme.options) {
      if (option.choices.empty()) {
        findings.parameters[option.key] = evaluate(parse_expression(method.options.at(option.key)));
      }
    }
  } else if (!method.space.empty()) {
    findings.method = find_space(method.space).name + " + " +
                      (method.tableau ? "tableau" : find_integrator(method.time).name);
  }
  if (method.tableau) {
    const int order = lines::order_of(lines::read_tableau(*method.tableau));
    if (order < findings.accuracy.orders.time) {
      findings.notes.push_back(fmt::format(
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
  const Range& range = stable[0];
  return to_digits(
      range.highest == unbounded ? 2 * range.lowest : 0.2 * range.lowest + 0.8 * range.highest, 2);
}

void examine_boundary(const Question& question, Dynamics& dynamics) {
  const bool limited = !dynamics.stable.empty() && dynamics.stable[0].highest != unbounded;
  const double limit = limited ? dynamics.stable[0].highest : 1;
  std::vector<double> numbers{dynamics.number};
  for (const double share : {0.5, 0.9, 1.1, 1.5}) numbers.push_back(to_digits(share * limit, 3));
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  dynamics.boundary = boundary_effect(question.request, dynamics.grid.number, *question.n, numbers);
  if (dynamics.boundary->feeds || dynamics.stable.empty()) return;

  constexpr double found_to = 1e-4;  // the eigenvalues' limit has five digits
  const Ranges& own = dynamics.boundary->stable;
  Range& range = dynamics.stable[0];
  if (own.empty() || own.back().highest < range.lowest) {
    dynamics.stable.clear();
  } else if (own.back().highest < range.highest * (1 - found_to)) {
    range.highest = own.back().highest;
    dynamics.stable.resize(1);
  }
}

Measurement measure_stepper(const Question& question, const LinearScheme& scheme,
                            const Dynamics& dynamics) {
  Measurement result;
  const double h = dynamics.grid.h;
  const std::string& space = question.request.method.space;
  if (space.empty() || find_space(space).kind != SpaceKind::muscl) {
    result.factor_difference = factor_difference(question.request, scheme, h, dynamics.number);
  }
  result.limit = periodic_limit(question.request, h, dynamics.von_neumann);
  result.agrees = agrees(result.limit, dynamics.von_neumann, limit_tolerance);
  if (result.factor_difference > factor_tolerance) result.agrees = false;
  return result;
}

Dynamics find_dynamics(const Question& question, const LinearScheme& scheme) {
  GivenSteps given = given_steps(question.steps, scheme);
  // Runs need a real grid, on which terms of lower order count.
  if (question.measure && !given.h && on_grid(scheme, {}).principal_only) given.h = 1.0 / 64;
  Dynamics d{.grid = on_grid(scheme, given.h), .h = given.h};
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
  if (question.n) examine_boundary(question, d);
  if (question.measure) d.measurement = measure_stepper(question, scheme, d);
  return d;
}

}  // namespace

bool Dynamics::boundary_lowers_limit() const {
  return !von_neumann.empty() && (stable.empty() || stable[0].highest < von_neumann[0].highest);
}

std::optional<double> Dynamics::largest_dt() const {
  if (!h || stable.empty() || stable[0].highest == unbounded) return {};
  return to_digits(grid.number.dt(stable[0].highest, *h), 9);
}

Findings find_out(const Question& question) {
  const SchemeRequest& request = question.request;
  Findings findings{.equation = request.problem.equations[0].text,
                    .parameters = request.problem.parameters,
                    .notes = question.notes};
  find_accuracy(request, findings);
  describe_method(request, findings);
  const LinearScheme& scheme = findings.scheme;
  findings.notes.insert(findings.notes.end(), scheme.notes.begin(), scheme.notes.end());
  if (!scheme.frozen.empty()) {
    findings.notes.push_back(fmt::format(
        "The coefficients vary, so this is by frozen coefficients, at {}; --set moves that point. "
        "The limit must hold at every point, and is necessary rather than sufficient.",
        scheme.frozen));
  }
  if (scheme.steady() && question.measure)
    throw InputError("a steady scheme has no step to measure");
  if (scheme.steady() || !findings.accuracy.consistent) return findings;

  const Dynamics& dynamics = findings.dynamics.emplace(find_dynamics(question, scheme));
  if (!dynamics.exact) {
    findings.notes.emplace_back(
        "The scheme is too large for an exact root condition, so the limit comes from computed "
        "roots, for numbers from 0.01 to 100. It may miss a weak instability.");
  }
  if (dynamics.grid.principal_only) {
    findings.notes.emplace_back(
        dynamics.h
            ? "Solutions of the equation itself grow, so stability means |G| <= 1 + O(dt), "
              "and terms of lower order are left out of it."
            : "The limit and the tables hold as h -> 0, where terms of lower order drop out; "
              "--set h=... includes them.");
  }
  return findings;
}

}  // namespace fdverify::analysis
