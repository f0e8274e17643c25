#include "fdverify/internal/schemes.hpp"
#include "plane/runs.hpp"

BOOST_AUTO_TEST_SUITE(plane_evolution)
using namespace plane_runs;

const std::string heat = "u_t = u_xx + u_yy";
const std::string wave = "u_tt = u_xx + u_yy";
const std::string moving = "exp(x - t)*sin(2*y + 3*t) + cos(x*y)";
const std::string wavy = "sin(2*pi*(x - t))*cos(2*pi*y + t)";
const Boundary held = Setup().boundary;
const Boundary inflow{{"all", {"outflow"}}, {"left", {"dirichlet"}}, {"top", {"dirichlet"}}};

BOOST_AUTO_TEST_CASE(each_scheme_keeps_its_order_on_every_kind_of_side) {
  struct Claim {
    const char* scheme;
    const char* dt;
    const char* end;
    double order;
  };
  for (const auto& [scheme, dt, end, order] :
       {Claim{"ftcs", "0.1*h^2", "0.02", 2}, Claim{"btcs", "4*h^2", "0.0625", 2},
        Claim{"crank-nicolson", "h/2", "0.25", 2}, Claim{"adi", "h/2", "0.25", 2}}) {
    for (const char* equation : {"u_t = u_xx + u_yy", "(1 + x)*u_t = dx((1 + x*y)*u_x) + u_yy - u",
                                 "u_t + y*u_x - dy((1 + y)*u) = u_xx + u_yy/2"}) {
      for (const Boundary& boundary : {held, mixed_sides, all_neumann}) {
        check_order({equation, moving, boundary, {.scheme = scheme}, dt, end}, order, 16);
      }
    }
    check_order({heat, wavy, all_periodic, {.scheme = scheme}, dt, end}, order, 16);
  }
  check_order({heat, "exp(3*t)*(x^2 + y)", held, {.scheme = "btcs"}, "h/4"}, 1, 16);
}

BOOST_AUTO_TEST_CASE(coefficients_may_change_with_time) {
  const Boundary cooling{{"all", {"dirichlet"}}, {"right", {"u_x + (1 + 4*t)*u"}}};
  for (const char* scheme : {"crank-nicolson", "adi"}) {
    check_order({"u_t = (1 + 3*t)*u_xx + dy((1 + t*y)*u_y)", moving, held, {.scheme = scheme}, "h"},
                2, 16);
    check_order({heat, moving, cooling, {.scheme = scheme}, "h"}, 2, 16);
  }
}

BOOST_AUTO_TEST_CASE(stretched_grids_and_mixed_derivatives_keep_the_order) {
  check_order({heat, moving, mixed_sides, {.scheme = "adi"}, "h/2", "0.25", "2", "s*(1 + s)/2"}, 2);
  check_order({heat + " + u_xy", moving, held, {.scheme = "crank-nicolson"}, "h"}, 2, 16);
}

// Every difference in space is exact here, so all that is left is the error of the splitting. The
// data at the half step in place of those that the scheme implies would leave more.
BOOST_AUTO_TEST_CASE(adi_takes_the_boundary_values_that_it_implies) {
  const Setup setup{heat, "t*y^2 + x", held, {.scheme = "adi"}, "0.25"};
  BOOST_TEST(Run(setup, 16).error < 1e-13);
}

BOOST_AUTO_TEST_CASE(insulated_sides_keep_the_heat_in) {
  for (const char* scheme : {"ftcs", "crank-nicolson", "adi"}) {
    Setup setup{"u_t = dx((1 + x*y)*u_x) + dy(exp(x)*u_y)",
                "",
                all_neumann,
                {.scheme = scheme},
                "0.05*h^2",
                "0.01"};
    setup.initial = "x + 4*x*y";
    const Run run(setup, 12);
    double total = 0;
    for (std::size_t i = 0; i < run.u.size(); ++i) total += run.points.weight(i) * run.u[i];
    BOOST_TEST(total == 1.5, boost::test_tools::tolerance(1e-13));
  }
}

// A hot plate with cold edges, against the product of two sine series.
BOOST_AUTO_TEST_CASE(a_start_that_disagrees_with_the_walls_keeps_the_order) {
  const std::string series = "sine_series(x, t, 1, 0, 1, 1, 15)*sine_series(y, t, 1, 0, 1, 1, 15)";
  for (const char* scheme : {"crank-nicolson", "adi"}) {
    check_order({heat, series, {{"all", {"u = 0"}}}, {.scheme = scheme}, "h/40", "0.1"}, 2);
  }
}

BOOST_AUTO_TEST_CASE(upwind_follows_the_flow) {
  for (const char* equation : {"u_t + u_x - 2*u_y", "u_t + dx((1 + x)*u) - dy((1 + x*y)*u)"}) {
    check_order({equation, moving, inflow, {.scheme = "upwind"}, "h/5"}, 1);
  }
  check_order({"u_t + u_x - u_y = 0.01*(u_xx + u_yy)", moving, held, {.scheme = "upwind"}, "h/5"},
              1);
}

BOOST_AUTO_TEST_CASE(leapfrog_is_second_order_from_its_first_step) {
  for (const char* equation :
       {"u_tt = u_xx + u_yy", "2*u_tt + (1 + t)*u_t = dx((1 + x*y)*u_x) + u_yy - u"}) {
    for (const Boundary& boundary : {held, mixed_sides}) {
      check_order({equation, moving, boundary, {.scheme = "leapfrog"}, "h/2", "1"}, 2);
    }
  }
}

BOOST_AUTO_TEST_CASE(explicit_schemes_blow_up_just_past_their_limits) {
  const auto size = [](const std::string& equation, const char* scheme, const std::string& dt) {
    Setup setup{equation, "", all_periodic, {.scheme = scheme}, dt};
    setup.dt = to_string(substitute(parse_expression(dt, {.variables = {"h"}}), {{"h", 0.125}}));
    setup.end = "2000*(" + setup.dt + ")";
    setup.initial = "cos(8*pi*x)*cos(8*pi*y)";
    const Run run(setup, 8);
    return run.status == RunStatus::finished ? std::ranges::max(run.u) : INFINITY;
  };
  for (const auto& [equation, scheme, limit] : {std::tuple{heat, "ftcs", "h^2/4"},
                                                {wave, "leapfrog", "h/sqrt(2)"},
                                                {"u_t + u_x + u_y", "upwind", "h/2"}}) {
    BOOST_TEST(size(equation, scheme, std::string("0.995*") + limit) < 1.001, scheme);
    BOOST_TEST(size(equation, scheme, std::string("1.005*") + limit) > 1e6, scheme);
  }
  for (const char* scheme : {"btcs", "crank-nicolson", "adi"}) {
    BOOST_TEST(size(heat, scheme, "1000") < 1.001, scheme);
  }

  // With a cell Peclet number of 1, courant = r, so the regions end at r = 1/4 and r = 1/6.
  const std::string drift = "u_t + 8*(u_x + u_y) = u_xx + u_yy";
  BOOST_TEST(size(drift, "ftcs", "0.995*h^2/4") < 1.001);
  BOOST_TEST(size(drift, "ftcs", "1.005*h^2/4") > 1e6);
  BOOST_TEST(size(drift, "upwind", "0.995*h^2/6") < 1.001);
  BOOST_TEST(size(drift, "upwind", "1.005*h^2/6") > 1e6);
}

BOOST_AUTO_TEST_CASE(every_space_works_along_rows_and_columns) {
  const std::string flow = "u_t + u_x - 0.5*u_y";
  const auto lines = [](const char* space, const char* time) {
    return Method{.space = space, .time = time};
  };
  check_order({flow, wavy, all_periodic, lines("central-4", "rk4"), "h/2"}, 4, 16);
  check_order({flow, wavy, all_periodic, lines("weno5", "rk4"), "h/4"}, 5, 24);
  check_order({flow, moving, inflow, lines("upwind-3", "ssprk3"), "h/2"}, 3, 96);
  check_order({"u_t + dx(u^2/2) + dy(u^2/2)", "2 + " + wavy, all_periodic,
               lines("central-2", "heun"), "h/10", "0.05"},
              2);
  check_order({"2*u_t = dx((1 + x*y)*u_x) + dy((1 + y)*u_y) + u - u^3", moving, mixed_sides,
               lines("central-2", "sdirk2"), "h/2", "0.25", "2"},
              2, 12);
}

BOOST_AUTO_TEST_CASE(the_method_of_lines_agrees_with_the_named_scheme) {
  const Run named({heat, moving, mixed_sides, {.scheme = "crank-nicolson"}, "h"}, 12);
  const Run lines({heat, moving, mixed_sides, {.space = "central-2", .time = "trapezoid"}, "h"},
                  12);
  BOOST_TEST(difference(named, lines) < 1e-11);
}

// The formula that a scheme declares, typed in, is another implementation of it.
BOOST_AUTO_TEST_CASE(each_declared_formula_is_what_its_scheme_computes) {
  for (const Scheme& scheme : all_schemes()) {
    const bool line = scheme.model.find("_y") == std::string::npos;
    if (line || scheme.family == "biharmonic") continue;
    ProblemText text{
        .equations = {scheme.model},
        .parameters =
            {{"a", "0.7"}, {"b", "0.4"}, {"mu", "0.2"}, {"nu", "0.3"}, {"c", "0.9"}, {"d", "0.6"}},
        .space = {{"0", "1"}, {"0", "1"}},
        .exact = {{"", scheme.steady ? "exp(x)*sin(3*y)" : moving}},
        .boundary = held};
    if (scheme.start) text.time = {"0", "0.02"};
    const Problem problem = pose(text).problem;
    const Resolution resolution = resolution_with_steps(problem, 10, 10);
    const auto solve = [&](const Method& method) {
      const auto [chosen, filled, singular_sides] = choose_scheme(method, problem);
      if (chosen.steady) return chosen.steady(problem, resolution, filled);
      const auto stepper = chosen.start(problem, resolution, filled);
      stepper->advance(0, 10);
      return std::vector(stepper->values().begin(), stepper->values().end());
    };
    const std::vector<double> named = solve({.scheme = scheme.name});
    const std::vector<double> typed = solve({.formula = scheme.formula});
    // A typed formula starts from exact derivatives, and leapfrog from differences.
    const double allowed = scheme.name == "leapfrog" ? 1e-6 : 1e-12;
    for (std::size_t i = 0; i < named.size(); ++i) {
      BOOST_TEST_REQUIRE(std::abs(named[i] - typed[i]) < allowed,
                         scheme.family << " " << scheme.name);
    }
  }
}

std::string laplacian(const std::string& n) {
  return "(u[i-1,j" + n + "] + u[i+1,j" + n + "] + u[i,j-1" + n + "] + u[i,j+1" + n +
         "] - 4*u[i,j" + n + "])/h^2";
}

std::string wide_laplacian(const std::string& n) {
  return "(16*" + laplacian(n) + " - (u[i-2,j" + n + "] + u[i+2,j" + n + "] + u[i,j-2" + n +
         "] + u[i,j+2" + n + "] - 4*u[i,j" + n + "])/h^2)/12";
}

BOOST_AUTO_TEST_CASE(typed_formulas_get_sources_starts_and_closures_that_keep_their_order) {
  const auto typed = [](const std::string& formula) { return Method{.formula = formula}; };
  for (const Boundary& boundary : {held, mixed_sides}) {
    check_order({heat, moving, boundary,
                 typed("u[i,j,n+1] - u[i,j,n] = dt/2*(" + laplacian(",n") + " + " +
                       laplacian(",n+1") + ")"),
                 "h"},
                2, 16);
    check_order(
        {heat, moving, boundary,
         typed("(3*u[i,j,n] - 4*u[i,j,n-1] + u[i,j,n-2])/(2*dt) = " + laplacian(",n")), "h/2"},
        2, 16);
    check_order({wave, moving, boundary,
                 typed("u[i,j,n+1] = 2*u[i,j,n] - u[i,j,n-1] + dt^2*" + laplacian(",n")), "h/2"},
                2);
    check_order({"u_xx + u_yy", "exp(x)*sin(3*y)", boundary, typed(wide_laplacian(""))}, 4);
  }
  check_order({"u_t = k*(1 - t)*(u_xx + u_yy)", moving, held,
               typed("(u[i,j,n+1] - u[i,j,n])/dt = k*(1 - t)*" + laplacian(",n")), "h^2/8", "1/64"},
              2, 8);
  const Method lax_wendroff = typed(
      "u[i,j,n+1] = u[i,j,n] - dt/(2*h)*(u[i+1,j,n] - u[i-1,j,n] - u[i,j+1,n] + u[i,j-1,n]) + "
      "dt^2/2*(" +
      laplacian(",n") + " - (u[i+1,j+1,n] - u[i+1,j-1,n] - u[i-1,j+1,n] + u[i-1,j-1,n])/(2*h^2))");
  check_order({"u_t + u_x - u_y", wavy, all_periodic, lax_wendroff, "h/4"}, 2);
  check_order({"u_t + u_x - u_y", wavy, inflow, lax_wendroff, "h/4"}, 2);
}

BOOST_AUTO_TEST_CASE(a_typed_slip_is_not_mended) {
  const Method slipped{.formula = "(u[i,j,n+1] - u[i,j,n])/dt = 1.1*" + laplacian(",n")};
  check_order({heat, moving, held, slipped, "h^2/5", "0.02"}, 0, 16);
}

BOOST_AUTO_TEST_CASE(what_a_method_cannot_do_is_named) {
  const Method ftcs{.formula = "(u[i,j,n+1] - u[i,j,n])/dt = " + laplacian(",n")};
  check_refused({heat + " + u_xy", moving, held, {.scheme = "adi"}, "h"}, "u_xy");
  check_refused({heat + " + u^2", moving, held, {.scheme = "adi"}, "h"}, "u^2");
  check_refused({wave, moving, held, {.scheme = "adi"}, "h"}, "u_tt");
  check_refused({heat, moving, inflow, {.scheme = "adi"}, "h"}, "outflow");
  check_refused({heat + " + u_xy", moving, held, {.space = "central-2", .time = "rk4"}, "h"},
                "u_xy");
  check_refused({heat, moving, held, ftcs, "h", "1", "2"}, "same length");
  check_refused({heat, moving, held, ftcs, "h", "1", "1", "s^2"}, "uniform");
  check_refused({heat + " + u^2", moving, held, ftcs, "h"}, "u^2");
  check_refused({heat, moving, held, {.formula = "u[j,n+1] = u[j,n]"}, "h"}, "one index");
  check_refused({"u_xx + u_yy", "x", all_neumann, {.formula = laplacian("")}}, "constant free");
  check_refused({"u_xx + u_yy", "x", held, {.formula = wide_laplacian("")}}, "n >= 5", 3);
}

BOOST_AUTO_TEST_SUITE_END()
