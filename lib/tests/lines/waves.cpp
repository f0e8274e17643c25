#include "lines/runs.hpp"

using namespace lines_test;

BOOST_AUTO_TEST_SUITE(waves)

namespace {

using Sides = std::map<std::string, std::vector<std::string>>;

ProblemText pair_of(std::vector<std::string> equations, const std::string& u, const std::string& v,
                    Sides boundary) {
  return {.equations = std::move(equations),
          .space = {{"0", "1"}},
          .time = {{"0", "0.6"}},
          .exact = {{"u", u}, {"v", v}},
          .boundary = std::move(boundary)};
}

const std::vector<std::string> acoustics{"u_t + v_x = 0", "v_t + u_x = 0"};
const Sides periodic{{"all", {"periodic"}}};

}  // namespace

BOOST_AUTO_TEST_CASE(leapfrog_has_order_two_from_a_moving_start) {
  for (const char* wall : {"dirichlet", "neumann", "u_x - u"}) {
    for (const char* equation :
         {"u_tt = u_xx", "(1 + x)*u_tt + (2 + t)*u_t = dx((1 + x^2)*u_x) - sin(u)"}) {
      check_order(scalar(equation, "sin(5*(x - t)) + cos(2*(x + t))", wall), {.scheme = "leapfrog"},
                  {.ratio = 0.5}, 2);
    }
  }
}

BOOST_AUTO_TEST_CASE(leapfrog_is_dalemberts_solution_at_courant_number_one) {
  const PosedProblem posed =
      pose(scalar("u_tt = 4*u_xx", "exp(sin(2*pi*(x - 2*t))) + exp(sin(2*pi*(x + 2*t)))",
                  "periodic", "", "0.3"));
  BOOST_TEST(
      final_error(posed, {.scheme = "leapfrog"}, resolution_with_steps(posed.problem, 50, 30)).max <
      1e-12);
}

BOOST_AUTO_TEST_CASE(waves_leave_through_an_outflow_end) {
  check_order(scalar("u_tt = 4*u_xx", "exp(-200*(x - 0.5 - 2*t)^2) + exp(-200*(x - 0.5 + 2*t)^2)",
                     "outflow", "", "0.3"),
              {.scheme = "leapfrog"}, {.n = 160, .ratio = 0.25}, 2);
}

BOOST_AUTO_TEST_CASE(the_method_of_lines_takes_the_wave_equation) {
  for (const char* wall : {"dirichlet", "neumann"}) {
    const ProblemText text = scalar("u_tt + u_t = u_xx", "sin(5*(x - t))", wall);
    check_order(text, {.space = "central-4", .time = "rk4"}, {.n = 80, .ratio = 0.5}, 4);
    check_order(text, {.space = "central-2", .time = "trapezoid"}, {}, 2);
  }
}

BOOST_AUTO_TEST_CASE(systems_have_their_orders_with_every_kind_of_end) {
  // The speeds are 1 +- 2, times a factor in x.
  const std::vector<std::string> equations{"2*v_t + u_t + 3*u_x + 6*v_x = u",
                                           "(1 + sin(2*pi*x)/4)*(u_x + 4*v_x) = x*(1 - x)*v - u_t"};
  const std::vector<Sides> boundaries{periodic,
                                      {{"all", {"dirichlet"}}},
                                      {{"left", {"u", "outflow"}}, {"right", {"outflow", "v"}}}};
  for (const Sides& boundary : boundaries) {
    const ProblemText text = pair_of(equations, "sin(2*pi*x - 3*t)", "cos(2*pi*x + t)", boundary);
    check_order(text, {.scheme = "upwind"}, {.n = 160, .ratio = 0.2}, 1);
    check_order(text, {.scheme = "lax-wendroff"}, {.n = 80, .ratio = 0.2}, 2);
  }
  const ProblemText sound = pair_of(acoustics, "sin(2*pi*(x - t))", "cos(2*pi*(x + t))", periodic);
  check_order(sound, {.space = "compact-4", .time = "rk4"}, {}, 4);
}

BOOST_AUTO_TEST_CASE(at_courant_number_one_a_pulse_reflects_and_leaves_exactly) {
  // u is held at 0 on the left, and the right end is open.
  const std::string in = "max(0, 0.2 - abs(x + t - 0.4))";
  const std::string out = "max(0, 0.2 - abs(t - x - 0.4))";
  ProblemText text = pair_of(acoustics, in + " - " + out, "-" + in + " - " + out,
                             {{"left", {"u = 0", "outflow"}}, {"right", {"outflow"}}});
  text.time = {{"0", "1.4"}};
  PosedProblem posed = pose(text);
  for (Equation& equation : posed.problem.equations) equation.source = 0.0;
  for (const char* scheme : {"upwind", "lax-wendroff"}) {
    BOOST_TEST(
        final_error(posed, {.scheme = scheme}, resolution_with_steps(posed.problem, 50, 70)).max <
        1e-13);
  }
}

BOOST_AUTO_TEST_CASE(a_system_in_physical_units_is_still_hyperbolic) {
  ProblemText water = pair_of({"u_t + v_x/1000 = 0", "v_t + 2.25e9*u_x = 0"}, "sin(5*(x - 1500*t))",
                              "1.5e6*sin(5*(x - 1500*t))", {{"all", {"u", "outflow"}}});
  water.time = {{"0", "4e-4"}};
  check_order(water, {.scheme = "lax-wendroff"}, {.ratio = 4e-4}, 2);
}

BOOST_AUTO_TEST_CASE(an_ill_posed_system_is_refused) {
  const auto refused = [](const std::vector<std::string>& equations, const Sides& boundary,
                          const std::string& words) {
    check_refused(pair_of(equations, "sin(2*pi*x)", "t", boundary), {.scheme = "upwind"}, words,
                  "method.scheme");
  };
  refused({"u_t + v_x = 0", "v_t - u_x = 0"}, periodic, "not hyperbolic");
  refused({"u_t + u_x + v_x = 0", "v_t + v_x = 0"}, periodic, "not hyperbolic");
  refused({"u_t + v*v_x = 0", "v_t + u_x = 0"}, periodic, "no term like v*v_x");
  refused({"u_t + t*v_x = 0", "v_t + u_x = 0"}, periodic, "no term like t*v_x");
  refused({"u_t + dx(x*v) = 0", "v_t + u_x = 0"}, periodic, "no term like dx(x*v)");
  refused({"u_t + u_x = v", "v_t - v_x = u"}, {{"all", {"u", "outflow"}}},
          "enter at the right end");
  refused(acoustics, {{"all", {"neumann"}}}, "no condition on u_x");
  const ProblemText sound = pair_of(acoustics, "x", "t", {{"all", {"dirichlet"}}});
  check_refused(sound, {.space = "upwind-3", .time = "rk4"}, "v_x in the equation of u",
                "method.space");
  check_refused(sound, {.space = "central-4", .time = "rk4"}, "periodic ends", "method.space");
}

BOOST_AUTO_TEST_CASE(schrodinger_has_order_two_and_keeps_the_norm) {
  for (const std::string potential : {"50*x*(1 - x)", "50*sin(2*pi*x + 9*t)", "9*(u^2 + v^2)"}) {
    const std::vector<std::string> equations{"u_t = -0.1*v_xx + " + potential + "*v",
                                             "v_t = 0.1*u_xx - " + potential + "*u"};
    for (const auto& [wall, mode] : {std::pair<std::string, std::string>{"dirichlet", "sin"},
                                     {"neumann", "cos"},
                                     {"periodic", "sin"}}) {
      const ProblemText text = pair_of(equations, mode + "(2*pi*x)*cos(2*t)",
                                       mode + "(4*pi*x)*cos(t)/2", {{"all", {wall}}});
      check_order(text, {.scheme = "crank-nicolson"}, {.n = 80, .ratio = 0.2}, 2);

      const Problem problem = pose(unforced(text)).problem;
      double drift = 0;
      march(problem, {.scheme = "crank-nicolson"}, resolution_with_steps(problem, 64, 100),
            [&](const Frame& frame) {
              double norm = 0;
              for (std::size_t k = 0; k < frame.values.size(); ++k) {
                norm +=
                    frame.points->weight(k % frame.points->size()) * std::pow(frame.values[k], 2);
              }
              drift = std::max(drift, std::abs(norm - 0.625));
            });
      BOOST_TEST(drift < 1e-13, potential << " " << wall << ": " << drift);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
