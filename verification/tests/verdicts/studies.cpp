#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "fdverify/internal/parallel.hpp"
#include "fdverify/verify.hpp"
#include "suite/run_case.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(studies)

namespace tt = boost::test_tools;

const std::string rod =
    "equation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 0.1]\nexact = 'sin(2*pi*x)*exp(10*t)'\nboundary "
    "= 'dirichlet'\n";
const std::string insulated =
    "equation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 0.1]\ninitial = 'exp(-20*(x - 0.3)^2)'\nboundary "
    "= 'neumann'\n";
const std::string wave =
    "equation = 'u_t + u_x = 0'\nx = [0, 1]\nt = [0, 1]\nexact = 'sin(2*pi*(x - t))'\nboundary = "
    "'periodic'\n";
const std::string shock =
    "equation = 'u_t + dx(u^2/2) = 0'\nx = [-1, 1]\nt = [0, 1]\nexact = 'if(x < t/2, 1, "
    "0)'\nboundary = 'dirichlet'\n";
const std::string rod_ladder = "n = [10, 20, 40, 80]\ndt = '0.1*h'";
const std::string shock_ladder = "n = [40, 80, 160, 320]\ndt = 'h/2'";

std::string text_of(const std::string& problem, const std::string& scheme,
                    const std::string& refine, const std::string& expect) {
  return "[problem]\n" + problem + "[method]\nscheme = '" + scheme + "'\n[refine]\n" + refine +
         "\n[expect]\n" + expect + "\n";
}

CaseResult ran(const std::string& problem, const std::string& scheme, const std::string& refine,
               const std::string& expect) {
  return verify(text_of(problem, scheme, refine, expect));
}

std::string said(const CaseResult& result) {
  return to_string(result.verdict) + (result.causes.empty() ? "" : " " + result.causes[0].cause);
}

std::string said(const std::string& problem, const std::string& scheme, const std::string& refine,
                 const std::string& expect) {
  return said(ran(problem, scheme, refine, expect));
}

bool mentions(const std::string& text, const std::string& part) {
  return text.find(part) != text.npos;
}

// Upwind multiplies the wave by G = 1 - nu*(1 - exp(-i*theta)) at each step, so the error is a sine
// of amplitude |G^steps - exp(-2*pi*i*t)|, whose L2 norm on a period is that over sqrt(2).
BOOST_AUTO_TEST_CASE(the_norms_are_those_of_theory_at_the_times_asked_for) {
  const auto amplitude = [](int steps) {
    const double theta = 2 * std::numbers::pi / 200;
    const double re = 1 - 0.5 * (1 - std::cos(theta));
    return 1 - std::pow(std::hypot(re, 0.5 * std::sin(theta)),
                        steps);  // at nu = 1/2 the phase is exact
  };
  for (const auto& [when, steps] :
       {std::pair("'final'", 400), std::pair("'all'", 400), std::pair("[0.1, 0.25]", 100)}) {
    const Errors errors =
        ran(wave, "upwind", "n = 200\ndt = 'h/2'", std::string("stable = true\nwhen = ") + when)
            .levels.at(0)
            .errors;
    BOOST_TEST(errors.max == amplitude(steps), tt::tolerance(1e-9));
    BOOST_TEST(errors.l2 == amplitude(steps) / std::sqrt(2.0), tt::tolerance(1e-9));
    BOOST_TEST(errors.l1 == amplitude(steps) * 2 / std::numbers::pi, tt::tolerance(1e-3));
  }
}

BOOST_AUTO_TEST_CASE(the_error_over_every_step_can_exceed_the_last) {
  const std::string decay =
      "equation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 1]\nexact = 'sin(pi*x)*exp(-pi^2*t)'\nboundary "
      "= 'dirichlet'\n";
  const auto error = [&](const char* when) {
    return ran(decay, "ftcs", "n = 40\ndt = '0.4*h^2'",
               std::string("stable = true\nwhen = ") + when)
        .levels.at(0)
        .errors.max;
  };
  // The error goes as s*exp(-s), with s = pi^2*t.
  const double s = std::numbers::pi * std::numbers::pi;
  BOOST_TEST(error("'all'") / error("'final'") == std::exp(s - 1) / s, tt::tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(what_checks_nothing_does_not_pass) {
  BOOST_TEST(said(rod, "crank-nicolson", rod_ladder, "") == "inconclusive");
  BOOST_TEST(said(rod, "crank-nicolson", rod_ladder, "norm = 'l2'") == "inconclusive");
  BOOST_TEST(said(rod, "crank-nicolson", "n = 40\ndt = 'h'", "order = 2") ==
             "inconclusive pre-asymptotic");
  BOOST_TEST(said(rod, "crank-nicolson", "n = 40\ndt = 'h'", "stable = true") == "pass");
  BOOST_TEST(said(shock, "upwind", shock_ladder,
                  "shock_position = 't/2'\naway_from_front = { distance = 5, max_error = 1 }") ==
             "inconclusive");
  BOOST_TEST(said(wave, "upwind", "n = [10, 20, 40]\ndt = 'h'", "order = 1") ==
             "inconclusive exact");
  BOOST_TEST(said(wave, "upwind", "n = [10, 20, 40]\ndt = 'h'", "exact = true") == "pass");
  BOOST_TEST(said(wave, "upwind", "n = [10, 20, 40]\ndt = '0.9*h'", "exact = true") == "fail");
}

BOOST_AUTO_TEST_CASE(an_expected_cause_must_be_found_and_excuses_only_what_it_explains) {
  BOOST_TEST(said(rod, "ftcs", rod_ladder, "cause = 'unstable'") == "pass unstable");
  BOOST_TEST(said(rod, "ftcs", rod_ladder, "cause = 'boundary'") == "fail unstable");
  BOOST_TEST(said(rod, "ftcs", rod_ladder, "stable = true") == "fail unstable");
  BOOST_TEST(said(rod, "crank-nicolson", rod_ladder, "cause = 'unstable'") == "fail");
  BOOST_TEST(said(shock, "lax-wendroff", shock_ladder, "cause = 'discontinuity'") ==
             "pass discontinuity");
  BOOST_TEST(said(shock, "lax-wendroff", shock_ladder,
                  "cause = 'discontinuity'\nbounds = [0, 1]") == "fail discontinuity");
  BOOST_TEST(
      mentions(ran(rod, "ftcs", rod_ladder, "order = 2").causes.at(0).message, "largest safe dt"));
}

BOOST_AUTO_TEST_CASE(each_property_can_pass_and_can_fail) {
  for (const char* expect : {"bounds = [0, 1]", "total_variation = true"}) {
    BOOST_TEST(said(shock, "upwind", shock_ladder, expect) == "pass");
    BOOST_TEST(said(shock, "lax-wendroff", shock_ladder, expect) == "fail");
  }
  for (const char* expect :
       {"conservation = true", "shock_position = 't/2'\nwhen = [0.2, 0.6, 1]",
        "shock_position = 't/2'\naway_from_front = { distance = 0.1, max_error = 1e-6 }"}) {
    BOOST_TEST(said(shock, "upwind", shock_ladder, expect) == "pass");
    BOOST_TEST(said(shock, "upwind-nonconservative", shock_ladder, expect) == "fail shock-speed");
  }
  BOOST_TEST(said(shock, "upwind", shock_ladder, "shock_position = '0.53*t'") ==
             "fail shock-speed");
  BOOST_TEST(said(rod, "crank-nicolson", rod_ladder, "max_error = 1.2e-3") == "pass");
  BOOST_TEST(said(rod, "crank-nicolson", rod_ladder, "max_error = 1.1e-3") == "fail");
}

BOOST_AUTO_TEST_CASE(conservation_is_strict_when_closed_and_counts_the_flux_when_open) {
  BOOST_TEST(said(insulated, "crank-nicolson", rod_ladder, "conservation = true") == "pass");
  BOOST_TEST(said(insulated, "crank-nicolson'\nclosure = 'one-sided", rod_ladder,
                  "conservation = true") == "fail");
  BOOST_TEST(said(wave, "crank-nicolson", "n = 40\ndt = 'h'", "conservation = 'u^2'") == "pass");
  BOOST_TEST(said(wave, "lax-wendroff", "n = 400\ndt = 'h/2'", "conservation = 'u^2'") == "fail");
  const std::string cooled =
      "equation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 0.1]\ninitial = 'sin(pi*x)'\nboundary = "
      "'dirichlet'\n";
  BOOST_TEST(said(cooled, "crank-nicolson", rod_ladder, "conservation = true") == "pass");
  BOOST_TEST(said(cooled + "source = 'x'\n", "crank-nicolson", rod_ladder, "conservation = true") ==
             "inconclusive");
}

BOOST_AUTO_TEST_CASE(each_order_is_measured_apart_from_the_other) {
  const std::string parabolic = "n = [10, 20, 40, 80]\ndt = 'h^2'";
  const CaseResult hidden = ran(rod, "crank-nicolson", parabolic, "order = 2");
  BOOST_TEST(mentions(hidden.warnings.at(0), "time_order"));
  BOOST_TEST(said(rod, "crank-nicolson", parabolic, "space_order = 2\ntime_order = 2") == "pass");
  BOOST_TEST(said(rod, "btcs", parabolic, "order = 2\ntime_order = 2") == "fail time");
  BOOST_TEST(said(rod, "btcs", rod_ladder, "space_order = 2\ntime_order = 1") == "pass");
  BOOST_TEST(said(rod, "btcs", rod_ladder, "space_order = 4") == "fail space");
  const std::string courant = "n = [20, 40, 80, 160]\ndt = '0.8*h'";
  BOOST_TEST(said(wave, "lax-wendroff", courant, "space_order = 2\ntime_order = 2") == "pass");
  BOOST_TEST(said(wave, "upwind", courant, "space_order = 1\ntime_order = 1") == "pass");
  BOOST_TEST(said(wave, "btcs", courant, "time_order = 2") == "fail time");
}

CaseResult with_error(const std::function<double(double, const Resolution&)>& error) {
  const auto solver = [&](const Problem& problem, const Resolution& level) {
    std::vector<double> u = grid_nodes(problem.space[0], level.n);
    for (double& x : u) x = std::sin(2 * std::numbers::pi * x) * std::numbers::e + error(x, level);
    return u;
  };
  return verify("[problem]\n" + rod + "[refine]\n" + rod_ladder + "\n[expect]\norder = 2", solver);
}

BOOST_AUTO_TEST_CASE(a_cause_says_what_the_error_looks_like) {
  const auto wave_at = [](double x) { return std::sin(2 * std::numbers::pi * x); };
  const CaseResult raised =
      with_error([](double x, const Resolution& r) { return r.h * r.h * x * (1 - x) + 1e-6; });
  BOOST_TEST(said(raised) == "fail inconsistent");
  BOOST_TEST(mentions(raised.causes.at(0).message, "plus 1e-06"));
  const CaseResult moved = with_error([&](double x, const Resolution&) {
    return std::numbers::e * (wave_at(x - 0.1) - wave_at(x));
  });
  BOOST_TEST(mentions(moved.causes.at(0).message, "moved by 0.1 in x"));
  const CaseResult reversed =
      with_error([&](double x, const Resolution&) { return -2 * std::numbers::e * wave_at(x); });
  BOOST_TEST(mentions(reversed.causes.at(0).message, "reversed in x"));
  BOOST_TEST(said(with_error([&](double x, const Resolution&) {
               return (1 - std::numbers::e) * wave_at(x);
             })) == "fail final-time");
  BOOST_TEST(said(with_error([](double, const Resolution& r) {
               return r.n > 40 ? NAN : r.h * r.h;
             })) == "fail non-finite");
  const CaseResult wall = with_error([](double x, const Resolution& r) { return r.h * x * x; });
  BOOST_TEST(said(wall) == "fail boundary");
  BOOST_TEST((mentions(wall.causes.at(0).message, "right") &&
              !mentions(wall.causes.at(0).message, "left")));
}

BOOST_AUTO_TEST_CASE(separate_orders_do_not_pass_a_wrong_limit) {
  const auto off = [](const Problem& problem, const Resolution& level) {
    std::vector<double> u = grid_nodes(problem.space[0], level.n);
    for (double& x : u) x = std::sin(2 * std::numbers::pi * x) * (3 + level.h * level.h + level.dt);
    return u;
  };
  const std::string text = "[problem]\n" + rod + "[refine]\n" + rod_ladder +
                           "\n[expect]\nspace_order = 2\ntime_order = 1\n";
  BOOST_TEST(said(verify(text, off)) == "fail inconsistent");
}

BOOST_AUTO_TEST_CASE(a_ladder_in_time_is_not_blamed_for_its_grid) {
  const CaseResult fine = ran(rod, "btcs", "n = 1000\nsteps = [4, 8, 16, 32]", "order = 1");
  BOOST_TEST(said(fine) == "pass");
  BOOST_TEST(fine.refined == "dt");
  BOOST_TEST(said(rod, "btcs", "n = 20\nsteps = [20, 40, 80, 160]", "order = 1") ==
             "inconclusive space");
  BOOST_TEST(said(rod, "btcs", "n = 20\nsteps = [20, 40, 80, 160]", "order = 2") == "fail time");
  BOOST_TEST(said(rod, "btcs", "n = 20\nsteps = [20, 40, 80, 160]", "time_order = 1") == "pass");
  BOOST_TEST(said(rod, "btcs", "n = [20, 40, 80, 160]\nsteps = 10", "order = 2") ==
             "inconclusive time");
}

BOOST_AUTO_TEST_CASE(self_convergence_keeps_a_high_order_on_grids_that_do_not_nest) {
  const std::string text =
      "[problem]\nequation = 'u_t + u_x = 0'\nx = [0, 1]\nt = [0, 0.3]\ninitial = "
      "'exp(sin(2*pi*x))'\n"
      "boundary = 'periodic'\n[method]\nspace = 'central-6'\ntime = 'rk4'\n"
      "[refine]\nn = [41, 53, 97, 128, 211]\nsteps = 2000\n[expect]\norder = 6\n";
  const CaseResult result = verify(text);
  BOOST_TEST(said(result) == "pass");
  BOOST_TEST(result.levels.back().note == "reference");
}

BOOST_AUTO_TEST_CASE(a_ladder_that_misleads_is_no_failure) {
  const std::string offset =
      "equation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 0.5]\nexact = 'exp(-t)*cos(5*x) + "
      "x^3*t'\nboundary = 'neumann'\n";
  BOOST_TEST(said(offset, "btcs", "n = [94, 176, 240]\ndt = 'h'\nextend = false",
                  "order = 1\nnorm = 'l1'") == "inconclusive pre-asymptotic");
  // 4, 7 and 13 steps.
  BOOST_TEST(said(insulated, "btcs", "n = [32, 64, 128]\ndt = 'h'\nextend = false", "order = 1") ==
             "inconclusive pre-asymptotic");
}

BOOST_AUTO_TEST_CASE(an_open_ladder_grows_until_the_verdict_is_clear) {
  const std::string start = "n = [4, 8, 16]\ndt = 'h/2'";
  BOOST_TEST(said(wave, "upwind", start + "\nextend = false", "order = 1") ==
             "inconclusive pre-asymptotic");
  const CaseResult grown = ran(wave, "upwind", start + "\nmax_n = 4096", "order = 1");
  BOOST_TEST(said(grown) == "pass");
  BOOST_TEST(grown.levels.back().n <= 128U);
  BOOST_TEST(ran(wave, "upwind", start + "\nmax_n = 24", "order = 1").levels.back().n == 24U);
  for (const char* scheme : {"ftcs", "btcs", "crank-nicolson"})
    BOOST_TEST(said(rod, scheme, "", "order = 2") == "pass");
  BOOST_TEST(said(wave, "lax-wendroff", "", "order = 2") == "pass");
  BOOST_TEST(said(wave, "upwind", "", "order = 2") == "fail space");
}

BOOST_AUTO_TEST_CASE(an_inconclusive_study_takes_one_more_level_and_says_so) {
  const std::string start = "n = [10, 20, 40]\ndt = 'h/2'";
  const std::string expect = "order = 1\nconservation = true";
  const CaseResult added = ran(wave, "upwind", start, expect);
  BOOST_TEST(said(added) == "pass");
  BOOST_TEST(added.levels.back().n == 80U);
  BOOST_TEST(mentions(added.warnings.back(), "n = 80"));
  const CaseResult held = ran(wave, "upwind", start + "\nextend = false", expect);
  BOOST_TEST(said(held) == "inconclusive pre-asymptotic");
  BOOST_TEST(held.levels.size() == 3U);
}

BOOST_AUTO_TEST_CASE(a_solver_that_breaks_on_the_added_level_is_not_blamed) {
  const auto small = [](const Problem& problem, const Resolution& level) {
    if (level.n > 20) throw std::out_of_range("too many points");
    std::vector<double> u = grid_nodes(problem.space[0], level.n);
    for (double& x : u)
      x = std::sin(2 * std::numbers::pi * x) * (std::numbers::e + level.h * level.h);
    return u;
  };
  BOOST_TEST(said(verify("[problem]\n" + rod + "[refine]\nn = [10, 20]\n[expect]\norder = 2",
                         small)) == "inconclusive pre-asymptotic");
}

BOOST_AUTO_TEST_CASE(expecting_a_cause_changes_no_detection) {
  const auto found = [](const CaseResult& result) {
    std::string text;
    for (const Cause& cause : result.causes) text += cause.cause + ": " + cause.message;
    return text + std::to_string(result.levels.size());
  };
  for (const auto& [problem, scheme, refine] :
       std::vector<std::array<std::string, 3>>{{rod, "ftcs", "n = 14\nsteps = [26, 52, 104, 208]"},
                                               {rod, "btcs", rod_ladder},
                                               {wave, "ftcs", "n = [10, 20, 40]\ndt = 'h/2'"},
                                               {shock, "lax-wendroff", shock_ladder}}) {
    const std::string plain = found(ran(problem, scheme, refine, "order = 2"));
    for (const char* cause : {"unstable", "time", "round-off", "discontinuity"}) {
      BOOST_TEST(found(ran(problem, scheme, refine,
                           std::string("order = 2\ncause = '") + cause + "'")) == plain);
    }
  }
}

// u has the error h^3 and p the error h^2, times shapes that peak at 1 and at 1/1000.
BOOST_AUTO_TEST_CASE(each_unknown_has_its_own_errors_and_order) {
  const auto solver = [](const Problem& problem, const Resolution& level) {
    std::vector<double> values;
    for (const bool first : {true, false}) {
      for (const double x : grid_nodes(problem.space[0], level.n)) {
        values.push_back(std::exp(first ? x : -x) +
                         4 * x * (1 - x) * level.h * level.h * (first ? level.h : 1e-3));
      }
    }
    return values;
  };
  const auto expecting = [&](const std::string& order) {
    return verify(
        "[problem]\nequation = ['u_xx = p', 'p_xx = u']\nunknowns = ['u', 'p']\nx = [0, 1]\n"
        "exact = { u = 'exp(x)', p = 'exp(-x)' }\n[refine]\nn = [4, 8, 16, 32]\n[expect]\norder "
        "= " +
            order,
        solver);
  };
  const CaseResult joint = expecting("3");
  BOOST_TEST(said(joint) == "fail space");
  BOOST_TEST(joint.levels.back().order == 3, tt::tolerance(1e-6));
  BOOST_TEST_REQUIRE(joint.unknowns.size() == 2U);
  BOOST_TEST(to_string(joint.unknowns[0].verdict) + to_string(joint.unknowns[1].verdict) ==
             "passfail");
  BOOST_TEST(joint.unknowns[1].order == 2, tt::tolerance(1e-6));
  BOOST_TEST(joint.unknowns[1].errors.back().max == 1e-3 / 1024, tt::tolerance(1e-6));
  BOOST_TEST(mentions(to_string(joint), "p order"));
  BOOST_TEST(said(expecting("{ u = 3, p = 2 }")) == "pass");
  BOOST_TEST(said(expecting("{ u = 2, p = 2 }")) == "fail too-high");
  BOOST_TEST(expecting("{ u = 3 }").unknowns.size() == 1U);
  BOOST_TEST(mentions(expecting("{ w = 3 }").message, "'w'"));
}

BOOST_AUTO_TEST_CASE(bad_plans_name_their_key) {
  for (const auto& [refine, expect, part] : std::vector<std::array<std::string, 3>>{
           {"n = [1, 2, 4]\ndt = 'h'", "order = 2", "2"},
           {"n = []", "order = 2", "empty"},
           {"n = [10, 10, 20]\ndt = 'h'", "order = 2", "two levels have n = 10"},
           {"n = 10\ndt = '-h'", "order = 2", "positive"},
           {"n = 10\ndt = 1e-300", "order = 2", "--max-updates"},
           {"n = 200000000\nsteps = 1", "order = 2", "--max-nodes"},
           {"n = 100000\ndt = 'h^2'", "order = 2", "--max-updates"},
           {"n = [10, 20]\nsteps = [1, 2, 3]", "order = 2", "3 values"},
           {"n = 10\ndt = 'h'\nsteps = 5", "order = 2", "not both"},
           {rod_ladder + "\nmap = '2*s'", "order = 2", "1 to 1"},
           {rod_ladder + "\nmax_n = 20", "order = 2", "below the finest"},
           {rod_ladder, "oder = 2", "order"},
           {rod_ladder, "order = 0", "positive"},
           {rod_ladder, "stable = false", "only be true"},
           {rod_ladder, "bounds = [1, 0]", "lower bound"},
           {rod_ladder, "when = [0.5]", "time span"},
           {rod_ladder, "conservation = 'u_x^2'", "u_x"},
           {rod_ladder, "away_from_front = { distance = 1, order = 1 }", "shock_position"}}) {
    const CaseResult result = ran(rod, "btcs", refine, expect);
    BOOST_TEST((result.verdict == Verdict::error && mentions(result.message, part)),
               refine << expect << ": " << result.message);
  }
  const std::string singular =
      "equation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 1]\nexact = 'log(x)'\nboundary = 'dirichlet'\n";
  const auto zeros = [](const Resolution& level) { return std::vector(level.n + 1, 0.0); };
  BOOST_TEST(mentions(verify("[problem]\n" + singular + "[expect]\norder = 2", zeros).message,
                      "not finite"));
  BOOST_TEST(
      mentions(verify("[problem]\n" + rod + "[expect]\norder = 2\nwhen = 'all'", zeros).message,
               "only the final time"));
}

CaseOutcome outcome_with(std::size_t jobs, const std::string& text) {
  CaseOutcome outcome;
  with_jobs(jobs, [&] {
    outcome = run_case(prepare_case(parse_case_text(text, "case").at(0)), {}, true);
  });
  return outcome;
}

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_the_jobs_and_a_failure_has_its_error_drawn) {
  const std::string text = text_of(rod, "btcs", rod_ladder, "order = 2");
  const CaseOutcome one = outcome_with(1, text);
  const CaseOutcome four = outcome_with(4, text);
  BOOST_TEST(to_string(one.result) == to_string(four.result));
  BOOST_TEST(one.result.order == four.result.order);
  BOOST_TEST_REQUIRE(one.figures.size() == 2U);
  BOOST_TEST(one.figures[0].name == "solution");
  BOOST_TEST(one.figures[1].name == "error");
  const std::vector<double>& drawn = one.figures[1].series.back().y;
  BOOST_TEST(*std::max_element(drawn.begin(), drawn.end()) == one.result.levels.back().errors.max,
             tt::tolerance(1e-9));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
