#include <Eigen/Eigenvalues>
#include <numeric>

#include "fdverify/internal/schemes.hpp"
#include "lines/runs.hpp"
#include "schemes/lines/space/line_operator.hpp"
#include "schemes/lines/time/jacobian.hpp"

using namespace lines_test;

BOOST_AUTO_TEST_SUITE(spaces)

namespace {

/// Monotone in x, so that limiters and WENO weights are at their best.
const std::string ramp = "1 + sin(1.2*x - 0.4*t)/2";

std::vector<Space> linear_spaces() {
  std::vector<Space> spaces = all_spaces();
  std::erase_if(spaces, [](const Space& space) { return !space.linear(); });
  return spaces;
}

int even_order(const Space& space) { return space.order + space.order % 2; }

/// Steps so short that rk4 adds no error to that of the space.
Ladder wave_ladder(const Space& space) {
  return {.n = space.order > 4 ? 64U : 128U, .ratio = space.order > 4 ? 0.05 : 0.2};
}

Eigen::VectorXcd eigenvalues_of(const ProblemText& text, const Space& space, std::size_t n) {
  const Problem problem = pose(text).problem;
  lines::LineOperator line_operator(problem, resolution_with_steps(problem, n, 1), space);
  const auto size = static_cast<Eigen::Index>(n + 1);
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
  lines::Jacobian jacobian(line_operator);
  for (const auto& [row, column, value] : jacobian.at({}, std::vector<double>(n + 1))) {
    matrix(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column)) = value;
  }
  return Eigen::EigenSolver<Eigen::MatrixXd>(matrix, false).eigenvalues();
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_linear_space_has_its_order_in_both_directions) {
  for (const Space& space : linear_spaces()) {
    const Method method{.space = space.name, .time = "rk4"};
    const Ladder ladder = wave_ladder(space);
    check_order(scalar("u_t + u_x = 0", "sin(2*pi*(x - t))", "periodic"), method, ladder,
                space.order);
    check_order(scalar("u_t = u_x", "sin(2*pi*(x + t))", "periodic"), method, ladder, space.order);
  }
}

BOOST_AUTO_TEST_CASE(inflow_and_outflow_keep_the_order) {
  for (const Space& space : linear_spaces()) {
    const Method method{.space = space.name, .time = "rk4"};
    const Ladder ladder = wave_ladder(space);
    check_order(scalar("u_t + u_x = 0", "sin(6*(x - t))", "dirichlet", "outflow", "0.7"), method,
                ladder, space.order);
    check_order(scalar("u_t = u_x", "sin(6*(x + t))", "outflow", "neumann", "0.7"), method, ladder,
                space.order);
  }
}

BOOST_AUTO_TEST_CASE(a_speed_may_vary_and_change_sign_in_either_form) {
  for (const Space& space : linear_spaces()) {
    for (const char* equation :
         {"u_t + cos(3*x + t/9)*u_x = 0", "u_t + dx(cos(3*x + t/9)*u) = 0"}) {
      check_order_kept(scalar(equation, "sin(9*x - t)", "dirichlet"),
                       {.space = space.name, .time = "rk4"}, {.n = 128, .ratio = 0.2}, space.order);
    }
  }
}

BOOST_AUTO_TEST_CASE(diffusion_has_its_order_at_every_kind_of_wall) {
  for (const Space& space : linear_spaces()) {
    if (space.kind == SpaceKind::upwind) continue;
    for (const char* wall : {"dirichlet", "neumann", "u_x - 2*u"}) {
      check_order_kept(
          scalar("(1 + x)*u_t = dx(0.1*(1 + x^2)*u_x)", "sin(9*x + 0.6 - 3*t)", wall, "", "0.05"),
          {.space = space.name, .time = "rk4"}, {.n = 128, .ratio = 2, .power = 2}, space.order);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_stretched_grid_keeps_the_order) {
  const std::string map = "(exp(s) - 1)/(exp(1) - 1)";
  for (const Space& space : linear_spaces()) {
    const Method method{.space = space.name, .time = "rk4"};
    check_order_kept(
        scalar("u_t + dx(u^2/2) = -u^3", "1 + sin(7*x - 3*t)/2", "dirichlet", "outflow"), method,
        {.n = 160, .ratio = 0.1, .map = map}, space.order);
    check_order_kept(scalar("u_t = dx(0.05*(1 + u^2)*u_x)", "sin(7*x + 0.6 - 3*t)", "neumann",
                            "dirichlet", "0.05"),
                     method, {.n = 160, .ratio = 1, .power = 2, .map = map}, even_order(space));
  }
}

BOOST_AUTO_TEST_CASE(diffusion_takes_outflow_as_no_slope) {
  for (const char* space : {"central-2", "central-4"}) {
    check_order(scalar("u_t + u_x = 0.1*u_xx", "cos(pi*x)*exp(-t)", "dirichlet", "outflow"),
                {.space = space, .time = "rk4"}, {.n = 80, .ratio = 2, .power = 2},
                find_space(space).order);
  }
}

BOOST_AUTO_TEST_CASE(second_order_survives_a_kink_in_the_map) {
  check_order(scalar("u_t + u_x = 0.1*u_xx", "sin(7*x - 3*t)", "dirichlet"),
              {.space = "central-2", .time = "trapezoid"},
              {.map = "if(s < 0.5, 1.8*s, 0.8 + 0.2*s)"}, 2);
}

BOOST_AUTO_TEST_CASE(weno_has_order_five) {
  const Ladder ladder{.n = 40, .ratio = 0.05};
  for (const char* weights : {"jiang-shu", "z"}) {
    const Method method{.space = "weno5", .time = "rk4", .options = {{"weights", weights}}};
    check_order(scalar("u_t + u_x = 0", "sin(2*pi*(x - t))", "periodic"), method, ladder, 5);
    check_order(scalar("u_t = u_x", "sin(2*pi*(x + t))", "periodic"), method, ladder, 5);
    check_order(scalar("u_t + u_x = 0", "exp(3*(x - t))", "dirichlet", "outflow"), method, ladder,
                5);
  }
}

BOOST_AUTO_TEST_CASE(muscl_has_order_two_with_every_limiter) {
  for (const char* space : {"muscl-minmod", "muscl-van-leer", "muscl-mc", "muscl-superbee"}) {
    for (const char* equation : {"u_t + dx(u^3/3) = 0", "u_t + u*u_x = 0"}) {
      check_order(scalar(equation, ramp, "dirichlet", "outflow"), {.space = space, .time = "heun"},
                  {.n = 80, .ratio = 0.2, .norm = &kernels::ErrorNorms::l1}, 2);
    }
  }
}

BOOST_AUTO_TEST_CASE(no_closure_has_a_growing_mode) {
  const std::vector<std::array<std::string, 2>> ends{
      {"dirichlet", "outflow"}, {"dirichlet", "dirichlet"}, {"neumann", "neumann"}};
  for (const Space& space : linear_spaces()) {
    for (const std::size_t n : {12U, 33U}) {
      for (const auto& [left, right] : ends) {
        const auto values = eigenvalues_of(scalar("u_t + u_x = 0", "x*t", left, right), space, n);
        // A repeated 0 is found only to a root of round-off.
        BOOST_TEST(values.real().maxCoeff() < 1e-2,
                   space.name << " " << left << " " << right << " " << values.real().maxCoeff());
      }
      const auto heat = eigenvalues_of(scalar("u_t = u_xx", "x*t", "dirichlet"), space, n);
      BOOST_TEST(heat.real().maxCoeff() < 1e-9, space.name);
      for (const char* wall : {"dirichlet", "neumann"}) {
        const auto values = eigenvalues_of(scalar("u_tt = u_xx", "x*t", wall), space, n);
        BOOST_TEST(values.real().maxCoeff() < 1e-9, space.name << " " << wall);
        BOOST_TEST(values.imag().cwiseAbs().maxCoeff() < 1e-9,
                   space.name << " " << wall << " " << n);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(every_space_conserves_what_the_equation_does) {
  const Problem problem = pose(unforced(scalar("u_t + dx(u^2/2) = dx(0.01*(1 + u^2)*u_x)",
                                               "0.3 + sin(2*pi*x)^3", "periodic")))
                              .problem;
  for (const Space& space : all_spaces()) {
    const auto u = final_values(problem, {.space = space.name, .time = "ssprk3"},
                                resolution_with_steps(problem, 50, 200));
    BOOST_TEST(std::abs(std::accumulate(u.begin(), u.end(), 0.0) / 50 - 0.3) < 1e-13, space.name);
  }
}

// Basdevant et al. 1986: the steepest slope of the viscous Burgers wave.
BOOST_AUTO_TEST_CASE(viscous_burgers_reaches_the_published_slope) {
  ProblemText text = unforced(
      scalar("u_t + dx(u^2/2) = 0.01/pi*u_xx", "-sin(pi*x)", "dirichlet", "", "1.6037/pi"));
  text.space = {{"-1", "1"}};
  const Problem problem = pose(text).problem;
  constexpr std::size_t n = 400;
  Resolution level = resolution_with_steps(problem, n, 400);
  level.map = parse_expression("(1 + sinh(5*(2*s - 1))/sinh(5))/2", {.variables = {"s"}});
  const Tableau radau{.a = {{"5/12", "-1/12"}, {"3/4", "1/4"}}, .b = {"3/4", "1/4"}};
  const auto u = final_values(problem, {.space = "central-6", .tableau = radau}, level);
  const double by_index = (45 * u[n / 2 + 1] - 9 * u[n / 2 + 2] + u[n / 2 + 3]) / 30;  // u is odd
  const double width = 10 / std::sinh(5.0) / n;
  BOOST_TEST(std::abs(by_index / width + 152.00516) < 1e-5,
             "slope " << by_index / width + 152.00516);
}

BOOST_AUTO_TEST_CASE(the_arrangement_of_an_equation_does_not_matter) {
  const auto solve = [](const std::string& equation) {
    const Problem problem = pose(unforced(scalar(equation, "sin(2*pi*x)", "periodic"))).problem;
    return final_values(problem, {.space = "upwind-3", .time = "rk4"},
                        resolution_with_steps(problem, 32, 100));
  };
  const auto plain = solve("u_t + dx(u^2/2 + u/4) = 0.02*u_xx - u");
  for (const char* other : {"0 = 4*(u_t + u) + 2*dx(u*u) + u_x - 0.08*dx(dx(u))",
                            "-u_t = dx(u*(u + 0.5)/2 - 0.02*u_x) + u",
                            "exp(x)*(dt(u) + u) = exp(x)*(0.02*u_xx - dx(u^2/2 + u/4))"}) {
    BOOST_TEST(distance(solve(other), plain) < 1e-13, other);
  }
  BOOST_TEST(distance(solve("u_t + (u + 1/4)*u_x = 0.02*u_xx - u"), plain) > 1e-4);
}

BOOST_AUTO_TEST_CASE(what_cannot_be_done_is_refused_by_name) {
  const Method method{.space = "central-4", .time = "rk4"};
  const auto periodic = [](const std::string& equation) {
    return scalar(equation, "sin(2*pi*x - t)", "periodic");
  };
  const std::string key = "method.space";
  check_refused(periodic("u_t + u_xxx = 0"), method, "no term like u_xxx", key);
  check_refused(periodic("u_t + u_x^2 = 0"), method, "no term like u_x^2", key);
  check_refused(periodic("u_t = dx(u_x^3)"), method, "no term like dx(u_x^3)", key);
  check_refused(periodic("u_t = u_xxt + u_x"), method, "no term like u_xxt", key);
  check_refused(periodic("dt(u^2) = u_x"), method, "no term like dt(u^2)", key);
  check_refused(scalar("u_tt = u_xx", "x*t", "outflow"), method, "left end", key);
  check_refused(scalar("u_t = u_xx", "x*t", "clamped"), method, "one condition on u", key);
  check_refused(periodic("u_t = u_x"), method, "same slope", "refine.map", {.map = "(s + s^2)/2"});
  check_refused(scalar("u_t = u_xx", "x*t", "dirichlet"), method, "n of at least 6", "refine.n",
                {.n = 4});
  check_refused(scalar("u_t = u_xx", "x*t", "dirichlet"), method, "slope", "refine.map",
                {.map = "s^2"});

  const Method upwind{.space = "upwind-3", .time = "rk4"};
  check_refused(periodic("u_t + u*dx(u^2) = 0"), upwind, "needs a central space", key);
  check_refused(periodic("u_t + sin(2*pi*x)*dx(u^2) = 0"), upwind, "changes sign", key);

  const ProblemText advection = periodic("u_t + u_x = 0");
  check_refused(advection, {.space = "centrl-4", .time = "rk4"}, "'central-4'?", key);
  check_refused(advection, {.time = "rk4"}, "needs method.space", "method.time");
  check_refused(advection, {.space = "weno5"}, "method.time", key);
  check_refused(advection, {.space = "weno5", .time = "rk4", .options = {{"limiter", "mc"}}},
                "limiter", "method.limiter");
  check_refused(advection, {.space = "muscl-mc", .time = "rk4", .options = {{"limiter", "minmod"}}},
                "cannot be 'minmod'", "method.limiter");
  check_refused(periodic("u_t + u*u_x = 0"),
                {.space = "muscl", .time = "rk4", .options = {{"flux", "rusanov"}}}, "u*u_x", key);
}

BOOST_AUTO_TEST_SUITE_END()
