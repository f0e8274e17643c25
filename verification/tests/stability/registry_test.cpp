// Every registered scheme is held to what it declares. A new one is enrolled by its registry line;
// only a new family needs an equation added here.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "case/load.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/verify.hpp"
#include "present/analysis/present.hpp"
#include "stability/scheme_analysis.hpp"

BOOST_AUTO_TEST_SUITE(registered_schemes)

using namespace fdverify;

const std::string line = "x = [0, 1]\nt = [0, 0.25]\nboundary = 'periodic'\n";
const std::string plane = line + "y = [0, 1]\n";
const std::string wave = "exact = '2 + exp(-t)*sin(2*pi*(x - 0.3*t))'\n";
const std::string swell = "exact = '2 + exp(-t)*sin(2*pi*(x - 0.3*t))*cos(2*pi*y)'\n";
const std::string pair = "exact = { u = 'exp(-t)*sin(2*pi*x)', v = 'cos(2*pi*(x - 0.3*t))' }\n";
const std::string rod = "x = [0, 1]\nexact = 'exp(x)*sin(2*x)'\n";
const std::string plate = "x = [0, 1]\ny = [0, 1]\nexact = 'exp(x)*sin(2*y + x)'\n";

/// No coefficient is 1, so that a forgotten one shows.
const std::vector<std::string> problems{
    "equation = 'u_t = 0.3*u_xx'\n" + line + wave,
    "equation = 'u_t + 0.8*u_x = 0'\n" + line + wave,
    "equation = 'u_t + 0.8*u_x = 0.3*u_xx'\n" + line + wave,
    "equation = 'u_t + dx(u^2/2) = 0'\n" + line + wave,
    "equation = 'u_t + dx(u^2/2) = 0.3*u_xx'\n" + line + wave,
    "equation = 'u_t + u*u_x = 0.3*u_xx'\n" + line + wave,
    "equation = 'u_t + dx(u^3/3) = 0'\n" + line + wave,
    "equation = 'u_tt = 0.64*u_xx'\n" + line + wave,
    "equation = ['u_t + 2*v_x = 0', 'v_t + 0.3*u_x = 0']\n" + line + pair,
    "equation = ['u_t = -0.3*v_xx', 'v_t = 0.3*u_xx']\n" + line + pair,
    "equation = 'u_t = dx(0.1*u*u_x) - u^2'\n" + line + wave,
    "equation = 'u_t = 0.3*(u_xx + u_yy)'\n" + plane + swell,
    "equation = 'u_t + 0.8*u_x - 0.8*u_y = 0'\n" + plane + swell,
    "equation = 'u_t + 0.8*u_x - 0.4*u_y = 0.1*u_xx + 0.05*u_yy'\n" + plane + swell,
    "equation = 'u_tt = 0.64*(u_xx + u_yy)'\n" + plane + swell,
    "equation = '-u_xx = 0'\nboundary = 'dirichlet'\n" + rod,
    "equation = 'u_xxxx = 0'\nboundary = 'clamped'\n" + rod,
    "equation = '-(u_xx + u_yy) = 0'\nboundary = 'dirichlet'\n" + plate,
    "equation = 'u_xxxx + 2*u_xxyy + u_yyyy = 0'\nboundary = 'clamped'\n" + plate};

struct Enrolled {
  Scheme scheme;
  Problem problem;
  std::string text;  ///< [problem] and [method]
};

Problem problem_of(const std::string& table) {
  return read_problem(parse_case_text("[problem]\n" + table, "enrolled").at(0)).problem;
}

/// Each scheme with the last, and so the richest, problem for which its name leads to it.
const std::vector<Enrolled>& enrolled() {
  static const std::vector<Enrolled> all = [] {
    std::vector<Enrolled> found;
    for (const Scheme& scheme : all_schemes()) {
      const auto table =
          std::find_if(problems.rbegin(), problems.rend(), [&](const std::string& text) {
            const Problem problem = problem_of(text);
            return !objection_to(scheme, problem) &&
                   choose_scheme({.scheme = scheme.name}, problem).scheme.family == scheme.family;
          });
      if (table == problems.rend()) {
        BOOST_ERROR("no problem here for " << scheme.family << " " << scheme.name);
        continue;
      }
      found.push_back({scheme, problem_of(*table),
                       fmt::format("[problem]\n{}[method]\nscheme = '{}'\n", *table, scheme.name)});
    }
    return found;
  }();
  return all;
}

std::string expectation_of(const StabilityClaim& claim) {
  if (claim.highest == 0) return "'never'";
  if (claim.lowest > 0) return fmt::format("{{ min = {} }}", claim.lowest);
  return std::isinf(claim.highest) ? "'always'" : fmt::format("{}", claim.highest);
}

void check_passes(const std::string& text) {
  const CaseResult result = verify(text);
  BOOST_TEST(result.passed(), text << result);
}

BOOST_AUTO_TEST_CASE(formulas_have_the_claimed_orders_and_limits_and_the_steppers_follow_them) {
  for (const auto& [scheme, problem, text] : enrolled()) {
    if (problem.unknowns.size() > 1) continue;
    BOOST_TEST_CONTEXT(scheme.family << " " << scheme.name) {
      analysis::SchemeRequest request{
          .problem = problem, .method = {.scheme = scheme.name}, .point = {{"u", 1.5}}};
      request.method = choose_scheme(request.method, problem).method;
      const analysis::SchemeAnalysis found = analysis::analyze({.request = request});
      BOOST_TEST_REQUIRE(found.accuracy.consistent);
      BOOST_TEST(found.accuracy.orders.time.value_or(0) == scheme.time_order);
      BOOST_TEST(found.accuracy.orders.space.value_or(0) == scheme.space_order);
      if (!problem.time) continue;
      for (const double number : {0.21, 0.83, 2.7}) {
        BOOST_TEST(factor_difference(request, found.scheme, 0.1, number) < factor_tolerance);
      }
      const StabilityClaim& claim = scheme.stability;
      if (claim.number.empty()) continue;
      analysis::Ranges claimed;
      if (claim.highest > 0)
        claimed = {{claim.lowest, claim.highest, true, claim.highest_included}};
      BOOST_TEST(ranges_text(found.step->stable, found.scheme.number.name()) ==
                 ranges_text(claimed, claim.number));
    }
  }
}

BOOST_AUTO_TEST_CASE(real_runs_have_the_claimed_limits) {
  for (const auto& [scheme, problem, text] : enrolled()) {
    if (scheme.stability.number.empty()) continue;
    check_passes(fmt::format("{}[refine]\nn = {}\n[expect]\nstability_limit = {}", text,
                             problem.dimension() == 1 ? 64 : 16, expectation_of(scheme.stability)));
  }
}

/// A scheme that is never stable cannot converge; its stepper is held to its formula above.
BOOST_AUTO_TEST_CASE(real_runs_have_the_claimed_orders) {
  for (const auto& [scheme, problem, text] : enrolled()) {
    const StabilityClaim& claim = scheme.stability;
    if (!problem.time)
      check_passes(fmt::format("{}[expect]\norder = {}", text, scheme.space_order));
    if (!problem.time || claim.highest == 0) continue;
    const std::optional<StepRate> rate = step_rate(problem, {}, {.n = 1000});
    // Where no limit is claimed it depends on the cell Peclet number, and 0.15 is below it.
    const double largest = claim.number.empty() ? 0.15 : std::min(0.6 * claim.highest, 0.9);
    const double number = claim.lowest > 0 ? 2 * claim.lowest : largest;
    const double factor = number / (rate->rate * std::pow(rate->h, rate->power));
    check_passes(
        fmt::format("{}[refine]\ndt = '{}*h^{}'\n[expect]\norder = {}", text, factor, rate->power,
                    std::min<double>(scheme.space_order, rate->power * scheme.time_order)));
    // With dt like h^2, the order in time hides behind that in space.
    if (rate->power == 2 && scheme.name != "dufort-frankel") {
      const double fewest = std::ceil(0.25 * 64 / factor);
      check_passes(fmt::format(
          "{0}[refine]\nn = 8\nsteps = [{1}, {2}, {3}, {4}]\n[expect]\ntime_order = {5}", text,
          2 * fewest, 4 * fewest, 8 * fewest, 16 * fewest, scheme.time_order));
    }
  }
}

std::string with_terms(std::string table, const std::string& terms) {
  return table.insert(table.find('\'') + 1, terms);
}

/// No option, and then each value of each in turn.
std::vector<std::map<std::string, std::string>> option_sets(
    const std::vector<SchemeOption>& options) {
  std::vector<std::map<std::string, std::string>> sets(1);
  for (const SchemeOption& option : options) {
    const std::vector<std::string> numbers{"0", "0.3", "0.5", "1"};
    for (const std::string& value : option.choices.empty() ? numbers : option.choices) {
      if (value != option.fallback) sets.push_back({{option.key, value}});
    }
  }
  return sets;
}

/// Runs at a stable number, and expects the order that the analysis gives there.
void check_predicted_order(std::string text, const analysis::SchemeRequest& request,
                           const analysis::SchemeAnalysis& found) {
  const analysis::Orders orders = found.accuracy.orders;
  double order = orders.space.value();
  for (const auto& [key, value] : request.method.options)
    text += fmt::format("{} = '{}'\n", key, value);
  if (request.method.options.contains("closure")) {
    text.replace(text.find("periodic"), 8, "neumann");
  }
  if (found.step) {
    const analysis::Ranges stable = analysis::analyze({.request = request}).step->stable;
    if (stable.empty()) return;
    const double number =
        stable[0].lowest > 0 ? 2 * stable[0].lowest : std::min(0.3 * stable[0].highest, 0.9);
    const analysis::StepNumber& step = found.scheme.number;
    text += fmt::format("[refine]\ndt = '{}*h^{}'\n", step.dt(number, 1), step.power);
    order = std::min(order, step.power * orders.time.value());
  }
  check_passes(fmt::format("{}[expect]\norder = {}\n", text, order));
}

/// On a grid so coarse that the terms of lower order move the limit by far more than its tolerance.
BOOST_AUTO_TEST_CASE(predictions_hold_under_every_option_and_with_terms_of_lower_order,
                     *boost::unit_test::label("repeats")) {
  int tried = 0;
  for (const auto& [scheme, plain, plain_text] : enrolled()) {
    if (plain.unknowns.size() > 1) continue;
    for (const std::string terms :
         {"", "7*u + ", "7*u + 2*u_x + 0.02*u_xy + ", "7*u + 2*u_x + ", "3*u_t + "}) {
      const std::string text = with_terms(plain_text, terms);
      const bool wave = text.find("u_tt") != text.npos;
      const bool mixed = terms.find("u_xy") != terms.npos;
      if ((terms == "3*u_t + " && !wave) || (mixed && plain.dimension() == 1)) continue;
      const Problem problem = read_problem(parse_case_text(text, "enrolled").at(0)).problem;
      if (objection_to(scheme, problem)) continue;
      for (const auto& options : option_sets(scheme.options)) {
        const analysis::SchemeRequest request{.problem = problem,
                                              .method = {.scheme = scheme.name, .options = options},
                                              .point = {{"u", 1.5}}};
        BOOST_TEST_CONTEXT(scheme.family << " " << scheme.name << " with " << terms
                                         << (options.empty() ? "" : options.begin()->second)) {
          // Stable runs show the limit, and the factors show all that there is to the others.
          const bool measure = problem.time && scheme.stability.highest > 0 && terms.size() < 7 &&
                               !options.contains("closure");
          analysis::AnalysisRequest asked{
              .request = request, .steps = {{"h", 0.25}}, .measure = measure};
          asked.request.method = choose_scheme(request.method, problem).method;
          const analysis::SchemeAnalysis found = analysis::analyze(asked);
          BOOST_TEST_REQUIRE(found.accuracy.consistent);
          BOOST_TEST(!found.failed(), as_text(found));
          if (problem.time) {
            BOOST_TEST(factor_difference(request, found.scheme, 0.25, 0.83) < factor_tolerance);
          }
          const bool claimed = terms.empty() && options.empty();  // and so measured above
          if (!claimed) check_predicted_order(text, request, found);
          ++tried;
        }
      }
    }
  }
  BOOST_TEST(tried > 2 * std::ssize(enrolled()));
}

BOOST_AUTO_TEST_CASE(every_space_and_time_pair_steps_as_derived) {
  for (const std::string& table : {problems[1], with_terms(problems[2], "7*u + "), problems[7],
                                   with_terms(problems[7], "3*u_t + 7*u + ")}) {
    for (const Space& space : all_spaces()) {
      for (const Integrator& time : all_integrators()) {
        if (space.kind == SpaceKind::muscl) continue;  // a limiter has no linearisation
        BOOST_TEST_CONTEXT(space.name << " + " << time.name << " on " << table) {
          const analysis::SchemeRequest request{.problem = problem_of(table),
                                                .method = {.space = space.name, .time = time.name}};
          const analysis::LinearScheme scheme = linear_scheme(request);
          BOOST_TEST(factor_difference(request, scheme, 0.1, 0.4) < factor_tolerance);
          if (table != problems[1]) continue;
          for (const auto& options : option_sets(space.options)) {
            analysis::SchemeRequest other = request;
            other.method.options = options;
            BOOST_TEST(factor_difference(other, linear_scheme(other), 0.1, 0.4) < factor_tolerance);
          }
          const analysis::Orders orders = accuracy_of(scheme).orders;
          BOOST_TEST(*orders.time == time.order);
          BOOST_TEST(*orders.space == space.order);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_stepper_that_departs_from_its_formula_is_noticed) {
  const Problem problem = problem_of(problems[0]);
  const auto theta = [&](const char* weight) {
    return analysis::SchemeRequest{.problem = problem,
                                   .method = {.scheme = "theta", .options = {{"theta", weight}}}};
  };
  BOOST_TEST(factor_difference(theta("0.501"), linear_scheme(theta("0.5")), 0.1, 1) >
             10 * factor_tolerance);
}

BOOST_AUTO_TEST_SUITE_END()
