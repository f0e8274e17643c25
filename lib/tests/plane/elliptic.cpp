#include "plane/runs.hpp"

BOOST_AUTO_TEST_SUITE(elliptic_problems)
using namespace plane_runs;
using boost::test_tools::tolerance;

const std::string poisson = "-(u_xx + u_yy) = 0";
const std::string smooth = "exp(x)*sin(pi*y) + sin(2*x*y)";
const std::string wavy = "sin(2*pi*x + 1)*cos(2*pi*y)";
const Method five{.scheme = "five-point"};
const Method nine{.scheme = "nine-point"};
const Method three{.scheme = "three-point"};

// From a separate NumPy program.
BOOST_AUTO_TEST_CASE(poisson_errors_match_independent_values) {
  const auto error = [](const Method& method, std::size_t n) {
    return Run({.equation = poisson, .exact = smooth, .method = method}, n).error;
  };
  BOOST_TEST(error(five, 16) == 3.4030246e-3, tolerance(1e-6));
  BOOST_TEST(error(five, 64) == 2.1329697e-4, tolerance(1e-6));
  BOOST_TEST(error(nine, 16) == 8.1366676e-6, tolerance(1e-6));
  BOOST_TEST(std::abs(error(nine, 64) - 3.1858348e-8) <
             1e-12);  // round-off in a solution of size 3
}

BOOST_AUTO_TEST_CASE(the_arrangement_of_an_equation_does_not_matter) {
  const Run plain({.equation = poisson, .exact = smooth, .method = five}, 12);
  for (const char* equation :
       {"u_yy = -u_xx", "dx(u_x) + dy(u_y) = x*y", "0 = dx(3*u_x + x^2) + 3*u_yy + 0*u_xxx",
        "(1 + x*y)*(u_xx + u_yy)", "dx((1 + y)*u_x)/(1 + y) + u_yy"}) {
    BOOST_TEST(
        difference(plain, Run({.equation = equation, .exact = smooth, .method = five}, 12)) < 1e-13,
        equation);
  }
}

BOOST_AUTO_TEST_CASE(nine_points_give_orders_two_four_and_six) {
  const Method bare{.scheme = "nine-point", .options = {{"correction", "none"}}};
  check_order({.equation = poisson, .exact = smooth, .method = bare}, 2);
  check_order({.equation = poisson, .exact = "exp(3*x)*sin(3*y)", .method = nine}, 6, 12);
  for (const char* equation : {"u_xx + 3*u_yy = 5*u", "u_xx + u_yy + 30*u = 0"}) {
    check_order({.equation = equation, .exact = smooth, .method = nine, .height = "2"}, 4, 16);
  }
  check_order({.equation = poisson, .exact = wavy, .boundary = all_periodic, .method = nine}, 4,
              16);
}

BOOST_AUTO_TEST_CASE(five_points_are_second_order_for_every_term_side_and_grid) {
  for (const char* equation :
       {"u_xx + u_yy", "dx((1 + x*y)*u_x) + dy(exp(x - y)*u_y) = (1 + x)*u",
        "(2 + y)*u_xx + (1 - x)*u_xy + u_yy + y*u_x - 2*u_y",
        "dx(2*u_x + x*y*u_y - (1 + x)*u) + dy(x*y*u_x + 2*u_y + y^2*u) = u"}) {
    for (const Boundary& boundary : {Setup().boundary, mixed_sides}) {
      for (const char* map : {"", "s + s*(1 - s)/2"}) {
        check_order({.equation = equation,
                     .exact = smooth,
                     .boundary = boundary,
                     .method = five,
                     .height = "1.5",
                     .map = map},
                    2);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(periodic_sides_wrap_at_any_n) {
  const std::string equation = "dx((2 + sin(2*pi*x))*u_x) + u_xy + u_yy = u";
  for (const Boundary& boundary :
       {all_periodic, Boundary{{"all", {"periodic"}}, {"left", {"neumann"}}, {"right", {"u"}}},
        Boundary{{"all", {"periodic"}}, {"top", {"neumann"}}, {"bottom", {"u"}}}}) {
    check_order({.equation = equation, .exact = wavy, .boundary = boundary, .method = five}, 2, 37);
  }
}

BOOST_AUTO_TEST_CASE(the_smallest_grids_are_exact_for_a_quadratic) {
  for (std::size_t n = 2; n < 8; ++n) {
    for (const Boundary& boundary : {Setup().boundary, mixed_sides}) {
      const Setup setup{
          .equation = poisson, .exact = "x^2 + x*y - 3*y^2", .boundary = boundary, .method = five};
      BOOST_TEST(Run(setup, n).error < 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_flux_is_continuous_across_a_jump_in_conductivity) {
  const Run run({.equation = "dx(if(x < 0.5, 1, 1000)*u_x) + dy(if(x < 0.5, 1, 1000)*u_y)",
                 .exact = "if(x < 0.5, x, 0.5 + (x - 0.5)/1000)",
                 .method = five},
                20);
  BOOST_TEST(run.error < 1e-13);
}

BOOST_AUTO_TEST_CASE(two_point_problems_are_second_order) {
  for (const char* equation : {"-u_xx", "dx((1 + x)*u_x) + sin(x)*u_x = u", "u_xx = u^3 + u*u_x"}) {
    for (const Boundary& boundary :
         {Setup().boundary, Boundary{{"left", {"neumann"}}, {"right", {"u_x + 2*u"}}}}) {
      check_order({.equation = equation,
                   .exact = "exp(x)*sin(3*x)/2",
                   .boundary = boundary,
                   .method = three,
                   .dimension = 1},
                  2);
    }
  }
}

BOOST_AUTO_TEST_CASE(upwind_convection_is_first_order_and_never_overshoots) {
  Setup layer{
      .equation = "u_x = 0.01*u_xx", .exact = "exp(100*(x - 1))", .method = three, .dimension = 1};
  BOOST_TEST(std::ranges::min(Run(layer, 10).u) < -0.5);
  layer.method.options["convection"] = "upwind";
  BOOST_TEST(std::ranges::min(Run(layer, 10).u) >= 0);
  check_order(layer, 1, 1000);
}

BOOST_AUTO_TEST_CASE(newtons_method_solves_nonlinear_equations) {
  check_order({.equation = "u_xx + u_yy + exp(u)", .exact = "x*sin(pi*y)", .method = five}, 2, 16);
  check_order(
      {.equation = "u_xx + u_yy = u^3", .exact = smooth, .boundary = all_neumann, .method = five},
      2, 16);
  check_order({.equation = "(1 + u_y^2)*u_xx - 2*u_x*u_y*u_xy + (1 + u_x^2)*u_yy",
               .exact = "log(cos(y)/cos(0.9*x))",
               .method = five},
              2, 32);
  // Bratu's problem has no solution past 3.51.
  check_refused({.equation = "u_xx + 4*exp(u)", .method = three, .dimension = 1}, "Newton");
}

BOOST_AUTO_TEST_CASE(a_free_constant_is_fixed_at_the_lowest_corner) {
  for (const char* equation : {"u_xx + u_yy", "(1 + x)*u_xx + dy(exp(y)*u_y) + u_x + u_xy"}) {
    check_order(
        {.equation = equation, .exact = "7 + " + smooth, .boundary = all_neumann, .method = five},
        2);
  }
  check_order({.equation = poisson, .exact = wavy, .boundary = all_periodic, .method = five}, 2);
  check_order({.equation = "u_xx",
               .exact = "exp(x)",
               .boundary = all_neumann,
               .method = three,
               .dimension = 1},
              2);
  BOOST_TEST(
      Run({.equation = poisson, .boundary = all_neumann, .method = five, .source = "cos(pi*x)"}, 8)
          .u.front() == 0);
  check_refused(
      {.equation = "u_xx + u_yy + u_x^2", .exact = smooth, .boundary = all_neumann, .method = five},
      "constant free");
}

BOOST_AUTO_TEST_CASE(incompatible_data_are_refused) {
  Setup setup{
      .equation = poisson, .boundary = all_neumann, .method = five, .source = "exp(x) - 1.717"};
  check_refused(setup, "constant -0.001282 were added");
  setup = {.equation = "-u_xx",
           .boundary = {{"left", {"u_x = 0"}}, {"right", {"u_x = 1"}}},
           .method = three,
           .dimension = 1,
           .source = "1"};
  check_refused(setup, "constant -2 were added");
}

BOOST_AUTO_TEST_CASE(compatible_data_are_accepted_however_rough) {
  for (const char* source : {"(x < 0.3) - 0.3", "(x^2 + y^2 < 0.5) - pi/8", "sqrt(x) - 2/3",
                             "exp(-((x - 0.5)/0.01)^2) - 0.01*sqrt(pi)", "cos(64*pi*x)", "0"}) {
    BOOST_TEST_INFO(source);
    BOOST_CHECK_NO_THROW(
        Run({.equation = poisson, .boundary = all_neumann, .method = five, .source = source}, 8));
  }
}

BOOST_AUTO_TEST_CASE(clamped_plates_and_beams_are_second_order) {
  const Boundary clamped{{"all", {"clamped"}}};
  const Method thirteen{.scheme = "thirteen-point"};
  for (const char* equation : {"u_xxxx + 2*u_xxyy + u_yyyy",
                               "dx(dx(u_xx + u_yy)) + dy(dy(u_xx + u_yy)) + x*u_xxxy = u_xx - u"}) {
    check_order({.equation = equation,
                 .exact = smooth,
                 .boundary = clamped,
                 .method = thirteen,
                 .height = "1.5"},
                2, 16);
  }
  check_order({.equation = "(1 + x)*u_xxxx + u",
               .exact = "sin(3*x)",
               .boundary = clamped,
               .method = five,
               .dimension = 1},
              2);

  // The centre of a clamped square plate under unit load sinks by 0.00126532.
  const auto centre = [&](std::size_t n) {
    const Run run({.equation = "u_xxxx + 2*u_xxyy + u_yyyy",
                   .boundary = clamped,
                   .method = thirteen,
                   .source = "1"},
                  n);
    return run.u[run.u.size() / 2];
  };
  BOOST_TEST((4 * centre(48) - centre(24)) / 3 == 0.00126532, tolerance(2e-4));
}

BOOST_AUTO_TEST_CASE(what_a_scheme_cannot_do_is_named) {
  const auto refused = [](const char* equation, const Method& method, const char* words,
                          const Boundary& boundary = Setup().boundary, const char* map = "") {
    check_refused(
        {.equation = equation, .exact = smooth, .boundary = boundary, .method = method, .map = map},
        words);
  };
  refused("u_xx + (x - 0.5)*u_yy", five, "elliptic");
  refused("u_xx + 2*u_xy + u_yy", five, "elliptic");
  refused("u_xx + u_yy + u_xxx", five, "u_xxx");
  refused("dx(u*u_x) + u_yy", five, "dx(u*u_x)");
  refused("u_xx + u_yy + u_x/x", five, "not finite on the left side",
          {{"all", {"dirichlet"}}, {"left", {"u - u_x"}}});
  refused("u_xx + u_yy + u_x/(x - 0.5)", five, "not finite at x = 0.5");
  refused("u_xx + u_yy", five, "outflow", {{"all", {"outflow"}}});
  refused("u_xx + u_yy", five, "one condition", {{"all", {"clamped"}}});
  refused("u_xx + u_yy", five, "coefficient 0", {{"all", {"u"}}, {"left", {"u - y*u_x"}}});
  refused("u_xx + u_yy + u_xy", nine, "u_xy");
  refused("(1 + x)*u_xx + u_yy", nine, "u_xx");
  refused("u_xx + u_yy", nine, "Neumann", all_neumann);
  refused("u_xx + u_yy", nine, "uniform", Setup().boundary, "s^2");
  refused("u_xxxx + u_yyyy", {.scheme = "thirteen-point"}, "clamped");
  refused("dx(dx(x*u_xx)) + u_yyyy", {.scheme = "thirteen-point"}, "outside dx",
          {{"all", {"clamped"}}});
}

BOOST_AUTO_TEST_SUITE_END()
