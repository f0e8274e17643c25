#include <complex>
#include <numbers>

#include "lines/runs.hpp"
#include "schemes/lines/time/integrator.hpp"

using namespace lines_test;

BOOST_AUTO_TEST_SUITE(integrators)

namespace {

const Tableau gauss4{.a = {{"1/4", "1/4 - sqrt(3)/6"}, {"1/4 + sqrt(3)/6", "1/4"}},
                     .b = {"1/2", "1/2"}};
const Tableau lobatto4{.a = {{}, {"5/24", "1/3", "-1/24"}, {"1/6", "2/3", "1/6"}},
                       .b = {"1/6", "2/3", "1/6"}};
const Tableau three_eighths{.a = {{}, {"1/3"}, {"-1/3", "1"}, {"1", "-1", "1"}},
                            .b = {"1/8", "3/8", "3/8", "1/8"}};
const Tableau butcher5{.a = {{},
                             {"1/4"},
                             {"1/8", "1/8"},
                             {"0", "-1/2", "1"},
                             {"3/16", "0", "0", "9/16"},
                             {"-3/7", "2/7", "12/7", "-12/7", "8/7"}},
                       .b = {"7/90", "0", "32/90", "12/90", "32/90", "7/90"}};

/// From three runs on one grid, so that the error of the space cancels.
double time_order(const Problem& problem, const Method& method, std::size_t n, std::size_t steps) {
  const auto run = [&](std::size_t times) {
    return final_values(problem, method, resolution_with_steps(problem, n, times * steps));
  };
  const auto middle = run(2);
  return std::log2(distance(run(1), middle) / distance(middle, run(4)));
}

}  // namespace

BOOST_AUTO_TEST_CASE(order_conditions_give_the_known_orders) {
  const auto order = [](const Tableau& tableau) {
    return lines::order_of(lines::read_tableau(tableau));
  };
  for (const Integrator& integrator : all_integrators()) {
    BOOST_TEST(order(integrator.tableau) == integrator.order, integrator.name);
  }
  BOOST_TEST(order(gauss4) == 4);
  BOOST_TEST(order(lobatto4) == 4);
  BOOST_TEST(order(butcher5) == 5);
  BOOST_TEST(order({.a = {{}, {"1"}}, .b = {"0.5", "0.499"}}) == 0);
  BOOST_TEST(order({.a = {{}, {"1"}}, .b = {"0.5", "0.5"}, .c = {"0", "0.5"}}) == 1);
  // It meets every quadrature condition of rk4, but not b.a.c = 1/6.
  BOOST_TEST(order({.a = {{}, {"1/2"}, {"1/2"}, {"0", "0", "1"}},
                    .b = {"1/6", "1/3", "1/3", "1/6"}}) == 2);
}

BOOST_AUTO_TEST_CASE(every_integrator_has_its_order_with_every_space) {
  const Problem problem = pose(scalar("u_t + dx(u^2/2) = 0.01*u_xx - u^3", "1 + sin(x - t)/2",
                                      "dirichlet", "neumann", "0.25"))
                              .problem;
  for (const Space& space : all_spaces()) {
    for (const Integrator& integrator : all_integrators()) {
      const double order =
          time_order(problem, {.space = space.name, .time = integrator.name}, 12, 40);
      BOOST_TEST(std::abs(order - integrator.order) < 0.15,
                 space.name << " with " << integrator.name << ": " << order);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_tableau_may_be_explicit_or_fully_implicit) {
  const Problem problem =
      pose(scalar("u_t + dx(u^2/2) = 0.01*u_xx", "sin(2*pi*x - 5*t)", "periodic")).problem;
  for (const auto& [tableau, expected] :
       {std::pair{three_eighths, 4}, {gauss4, 4}, {lobatto4, 4}, {butcher5, 5}}) {
    const double order = time_order(problem, {.space = "central-4", .tableau = tableau}, 12, 40);
    BOOST_TEST(std::abs(order - expected) < 0.15, order << " for " << expected);
  }
}

// The spaces are exact or nearly so here, and dt shrinks with h. Data taken plainly at the stage
// times would give order 2, and with only their second derivative allowed for, order 3.
BOOST_AUTO_TEST_CASE(changing_boundary_data_keep_the_order) {
  const Ladder ladder{.n = 80, .ratio = 0.5};
  for (const char* equation :
       {"u_t + u_x = 0", "u_t + dx(u^2/2) = 0", "u_t + (1 + t*x + t)/2*u_x = u^2/9"}) {
    const ProblemText text = scalar(equation, "1 + (1 - x/2)*sin(5*t)/2", "dirichlet", "outflow");
    check_order(text, {.space = "upwind-5", .time = "ssprk3"}, ladder, 3);
    check_order(text, {.space = "upwind-5", .time = "rk4"}, ladder, 4);
    check_order(text, {.space = "upwind-5", .tableau = three_eighths}, ladder, 4);
  }
  for (const char* wall : {"dirichlet", "u_x - u"}) {
    const ProblemText heat = scalar("u_t = u_xx", "(1 + x^2)*sin(5*t)", wall);
    for (const char* time : {"trapezoid", "bdf2", "sdirk2"}) {
      check_order(heat, {.space = "central-2", .time = time}, {.n = 160, .ratio = 0.25}, 2);
    }
    check_order(heat, {.space = "central-4", .tableau = gauss4}, ladder, 4);
  }
}

BOOST_AUTO_TEST_CASE(a_robin_coefficient_may_change_in_time) {
  check_order(scalar("u_t = u_xx", "sin(x + t)", "u_x - (1 + 4*t)*u", "dirichlet"),
              {.space = "central-2", .time = "bdf2"}, {.n = 80}, 2);
}

BOOST_AUTO_TEST_CASE(boundary_data_need_not_be_smooth_at_the_start) {
  ProblemText text = unforced(scalar("u_t + u_x = 0", "0", "u = sqrt(t)", "outflow"));
  const Problem problem = pose(text).problem;
  const auto u = final_values(problem, {.space = "upwind-3", .time = "rk4"},
                              resolution_with_steps(problem, 100, 100));
  BOOST_TEST(u[25] == 0.5, boost::test_tools::tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(one_step_multiplies_a_mode_by_the_stability_function) {
  const Problem problem =
      pose(unforced(scalar("u_t = u_xx", "sin(pi*x)", "dirichlet", "", "1000"))).problem;
  const double z = -1000 * 4 * 64 * std::pow(std::sin(std::numbers::pi / 16), 2);
  const double gamma = 1 - std::sqrt(0.5);
  for (const auto& [time, factor] :
       {std::pair{"backward-euler", 1 / (1 - z)},
        {"trapezoid", (2 + z) / (2 - z)},
        {"sdirk2", (1 + (1 - 2 * gamma) * z) / std::pow(1 - gamma * z, 2)}}) {
    const auto u = final_values(problem, {.space = "central-2", .time = time},
                                resolution_with_steps(problem, 8, 1));
    BOOST_TEST(u[4] == factor, boost::test_tools::tolerance(1e-8));
  }
}

// Computed by a separate NumPy program, as the largest error over all nodes and time levels.
BOOST_AUTO_TEST_CASE(central_differences_are_the_classical_heat_schemes) {
  const PosedProblem rod =
      pose(scalar("u_t = u_xx", "sin(2*pi*x)*exp(10*t)", "dirichlet", "", "0.1"));
  for (const auto& [time, dt, error] : {std::tuple{"forward-euler", 0.4 / 1600, 3.7473840e-3},
                                        {"backward-euler", 1.0 / 1600, 6.1368281e-3},
                                        {"trapezoid", 0.1 / 40, 4.4599226e-3}}) {
    const Resolution level = resolution_with_dt(rod.problem, 40, dt);
    BOOST_TEST(final_error(rod, {.space = "central-2", .time = time}, level).max == error,
               boost::test_tools::tolerance(1e-6));
  }
}

BOOST_AUTO_TEST_CASE(newton_solves_a_stiff_step_to_round_off_at_any_scale) {
  // One backward Euler step of u_t = -1000*u^3/s^2 from 1001*s lands on s.
  for (const std::string s : {"1e-9", "1", "1e9"}) {
    const Problem problem =
        pose(unforced(scalar("u_t = u_xx - 1000*u^3/" + s + "^2", "1001*" + s, "neumann", "", "1")))
            .problem;
    const auto u = final_values(problem, {.scheme = "btcs"}, resolution_with_steps(problem, 8, 1));
    BOOST_TEST(u[3] == std::stod(s), boost::test_tools::tolerance(1e-11));
  }
}

BOOST_AUTO_TEST_CASE(newton_follows_a_solution_down_to_underflow) {
  const Problem problem =
      pose(unforced(scalar("u_t = u_xx - u^3", "sin(pi*x)", "dirichlet", "", "400"))).problem;
  const auto u = final_values(problem, {.scheme = "btcs"}, resolution_with_steps(problem, 8, 400));
  BOOST_TEST(max_abs(u) < 1e-290);
}

BOOST_AUTO_TEST_CASE(a_step_without_a_solution_is_no_result) {
  // v = 1 + v^2 has no real root.
  const Problem problem =
      pose(unforced(scalar("u_t = u_xx + u^2", "1", "neumann", "", "1"))).problem;
  struct Ignore : Observer {
    void observe(const Frame& /*frame*/) override {}
  } observer;
  const RunSummary summary = make_solver({.scheme = "btcs"}, problem)
                                 ->solve(problem, resolution_with_steps(problem, 8, 1), observer);
  BOOST_TEST((summary.status != RunStatus::finished));
  BOOST_TEST(summary.message.starts_with("Newton's method found no solution for step 1 of 1"));
}

BOOST_AUTO_TEST_CASE(reaction_and_diffusion_have_their_orders) {
  ProblemText fisher = scalar("u_t = u_xx + 6*u*(1 - u)", "1/(1 + exp(x - 5*t))^2", "dirichlet");
  fisher.space = {{"-3", "5"}};
  check_order(fisher, {.scheme = "ftcs"}, {.n = 80, .ratio = 0.4, .power = 2}, 2);
  check_order(fisher, {.scheme = "btcs"}, {.n = 160, .ratio = 0.2}, 1);
  check_order(fisher, {.scheme = "crank-nicolson"}, {.n = 80, .ratio = 0.2}, 2);

  ProblemText pair = scalar("", "", "neumann");
  pair.equations = {"v_t = 0.1*v_xx + u - u^2*v", "u_t = dx((1 + v^2)*u_x) - 2*u + u^2*v"};
  pair.exact = {{"u", "cos(3*x + t)"}, {"v", "sin(2*x - t)"}};
  check_order(pair, {.scheme = "crank-nicolson"}, {}, 2);
}

BOOST_AUTO_TEST_CASE(a_bad_tableau_is_refused_with_its_key) {
  const ProblemText text = scalar("u_t = u_xx", "x*t", "dirichlet");
  const auto refused = [&](const Tableau& tableau, const std::string& words,
                           const std::string& key) {
    check_refused(text, {.space = "central-2", .tableau = tableau}, words, "method.tableau." + key);
  };
  refused({}, "this has 0", "b");
  refused({.a = {{"1"}}, .b = {"1/2", "1/2"}}, "2 rows", "a");
  refused({.a = {{"1", "0"}}, .b = {"1"}}, "1 columns", "a");
  refused({.a = {{"1"}}, .b = {"1"}, .c = {"1", "1"}}, "1 entries", "c");
  refused({.a = {{"x"}}, .b = {"1"}}, "'x'", "a");
  refused({.a = {{"1"}}, .b = {"1/0"}}, "not a finite", "b");
  check_refused(text, {.space = "central-2", .time = "rk4", .tableau = gauss4}, "not both",
                "method.tableau");
  check_refused(text, {.space = "central-2", .time = "rk5"}, "unknown time integrator",
                "method.time");
}

BOOST_AUTO_TEST_SUITE_END()
