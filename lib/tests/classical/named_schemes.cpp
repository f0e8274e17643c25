#include <boost/test/unit_test.hpp>
#include <cmath>

#include "classical/experiment.hpp"

BOOST_AUTO_TEST_SUITE(named_schemes)

using namespace fdverify;
using namespace fdverify::test;

/// Neither is a product g(x)*q(t), and no derivative vanishes at an end.
const std::string smooth = "2 + sin(3*x - 2*t + 0.4)*exp(-x*t/2)";
const std::string smooth_periodic = "2 + sin(2*pi*x - 2*t + 0.4)*exp(-t)";
const std::string stretching = "s + 0.08*sin(2*pi*s) + 0.2*s*(1 - s)";
const std::string periodic_stretching = "s + 0.08*sin(2*pi*s)";

struct Claim {
  const char* scheme;
  const char* dt;
  double order;
};

void has_order(const Experiment& experiment, double expected, std::size_t n) {
  const double order = experiment.order(n);
  BOOST_TEST(std::abs(order - expected) <= order_tolerance, experiment.label() << ": " << order);
}

Experiment between(Experiment experiment, const std::string& left, const std::string& right) {
  experiment.left = left;
  experiment.right = right;
  experiment.exact = left == "periodic" ? smooth_periodic : smooth;
  if (left == "periodic" && !experiment.map.empty()) experiment.map = periodic_stretching;
  return experiment;
}

const std::vector<Claim> heat_claims{
    {"ftcs", "0.0625*h^2", 2}, {"btcs", "h^2", 2},      {"crank-nicolson", "h/2", 2},
    {"theta", "h^2", 2},       {"compact", "2*h^2", 4}, {"dufort-frankel", "0.2*h^2", 2}};

BOOST_AUTO_TEST_CASE(heat_keeps_its_order_at_every_kind_of_wall) {
  for (const auto& [scheme, dt, order] : heat_claims) {
    for (const std::string& map : {std::string(), stretching}) {
      for (const char* closure : {"ghost", "one-sided", "nested"}) {
        if (order == 4 && closure == std::string("nested")) continue;
        const Experiment heat{.equation = "u_t = 0.7*u_xx",
                              .t_end = "0.0625",
                              .method = {.scheme = scheme, .options = {{"closure", closure}}},
                              .dt = dt,
                              .map = map};
        has_order(between(heat, "neumann", "dirichlet"), order, 64);
        has_order(between(heat, "dirichlet", "u_x + 2*u"), order, 64);
        has_order(between(heat, "(1 + t)*u_x - (2 + 8*t)*u", "neumann"), order, 64);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(heat_keeps_its_order_with_variable_coefficients) {
  for (const auto& [scheme, dt, order] : heat_claims) {
    for (const std::string& map : {std::string(), stretching}) {
      for (const char* equation : {"c*u_t = dx(k*u_x)", "u_t - k*u_xx = cos(2*pi*x)"}) {
        Experiment heat{
            .equation = equation,
            .parameters = {{"c", "2 + cos(2*pi*x + 1)"}, {"k", "1 + sin(2*pi*x + 0.3)/2"}},
            .t_end = "0.0625",
            .method = {.scheme = scheme},
            .dt = dt,
            .map = map};
        has_order(between(heat, "dirichlet", "dirichlet"), order, 48);
        has_order(between(heat, "periodic", "periodic"), order, 48);
        heat.parameters = {{"c", "2 + cos(2*x)"}, {"k", "1 + x*x/2 - x/4"}};
        if (!map.empty()) heat.map = "s*(2 + s)/3";
        has_order(between(heat, "neumann", "u_x + u"), order, 48);
      }
    }
  }
  has_order({.equation = "u_t = dx((1 + x*t + 4*t)*u_x)",
             .exact = smooth,
             .left = "neumann",
             .method = {.scheme = "cn"}},
            2, 64);
}

BOOST_AUTO_TEST_CASE(an_insulated_rod_keeps_its_heat) {
  for (const char* scheme : {"ftcs", "btcs", "crank-nicolson"}) {
    for (const char* wall : {"neumann", "outflow", "periodic"}) {
      Experiment rod{.equation = "u_t = dx(exp(-x)*u_x)",
                     .initial = "x^2",
                     .left = wall,
                     .right = wall,
                     .method = {.scheme = scheme},
                     .dt = "0.05*h^2",
                     .map = stretching};
      const Run late = rod.run(20);
      rod.t_end = "1e-5";
      const Run early = rod.run(20);
      BOOST_TEST(std::abs(late.integral - early.integral) < 1e-12, rod.label());
      BOOST_TEST(distance(late.u, early.u) > 0.1);
    }
  }
}

BOOST_AUTO_TEST_CASE(implicit_schemes_stand_a_stiff_robin_wall) {
  for (const char* scheme : {"btcs", "crank-nicolson", "compact"}) {
    for (const char* dt : {"0.01*h^2", "h^2/6", "h"}) {
      const Experiment rod{.equation = "u_t = u_xx", .method = {.scheme = scheme}, .dt = dt};
      BOOST_TEST(between(rod, "u_x - 1000*u", "u_x + 20*u").run(8).max < 0.05, rod.label());
    }
  }
}

BOOST_AUTO_TEST_CASE(dufort_frankel_solves_another_equation_when_dt_is_like_h) {
  const Experiment rod{
      .equation = "u_t = u_xx", .exact = smooth, .method = {.scheme = "dufort-frankel"}};
  BOOST_TEST(std::abs(rod.order(256)) < 0.05);
}

BOOST_AUTO_TEST_CASE(advection_keeps_its_order_in_both_directions) {
  for (const bool rightward : {true, false}) {
    const std::vector<Claim> claims{{rightward ? "ftbs" : "ftfs", "h/4", 1},
                                    {rightward ? "btbs" : "btfs", "2*h", 1},
                                    {rightward ? "btfs" : "btbs", "4*h", 1},
                                    {"btcs", "h", 1},
                                    {"upwind", "h/4", 1},
                                    {"lax-friedrichs", "h/4", 1},
                                    {"lax-wendroff", "h/4", 2},
                                    {"leapfrog", "h/4", 2},
                                    {"crank-nicolson", "h", 2}};
    for (const auto& [scheme, dt, order] : claims) {
      for (const std::string speed : {"1.3", "(1 + sin(2*pi*x + 1)/4 + t/2)"}) {
        for (const std::string& map : {std::string(), periodic_stretching}) {
          const Experiment wave{.equation = (rightward ? "u_t = -" : "u_t = ") + speed + "*u_x",
                                .t_end = "0.25",
                                .method = {.scheme = scheme},
                                .dt = dt,
                                .map = map};
          has_order(between(wave, "periodic", "periodic"), order, 512);
          has_order(rightward ? between(wave, "dirichlet", "outflow")
                              : between(wave, "outflow", "dirichlet"),
                    order, 512);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(advection_takes_slopes_at_its_ends) {
  for (const auto& [scheme, dt, order] : {Claim{"upwind", "h/2", 1}, {"lax-wendroff", "h/2", 2}}) {
    const Experiment wave{.equation = "u_t + u_x = 0", .method = {.scheme = scheme}, .dt = dt};
    has_order(between(wave, "neumann", "neumann"), order, 256);
    has_order(between(wave, "u_x - u", "dirichlet"), order, 256);
  }
}

BOOST_AUTO_TEST_CASE(convection_diffusion_and_reaction_together) {
  for (const auto& [scheme, dt, order] : {Claim{"ftcs", "0.4*h^2", 2},
                                          {"upwind", "0.4*h^2", 1},
                                          {"btcs", "h^2", 2},
                                          {"crank-nicolson", "h", 2}}) {
    for (const std::string& map : {std::string(), stretching}) {
      const Experiment mixed{.equation = "u_t + (x - 0.3)*u_x = dx((0.1 + x/10)*u_x) - (1 + t)*u",
                             .method = {.scheme = scheme},
                             .dt = dt,
                             .map = map};
      has_order(between(mixed, "dirichlet", "u_x + u"), order, 64);
    }
  }
}

BOOST_AUTO_TEST_CASE(burgers_keeps_its_order_with_a_source) {
  for (const auto& [scheme, dt, order] : {Claim{"upwind", "h/8", 1},
                                          {"upwind-nonconservative", "h/8", 1},
                                          {"godunov", "h/8", 1},
                                          {"lax-wendroff", "h/8", 2}}) {
    Experiment burgers{
        .equation = "2*u_t + 3*dx(u*u/2) = 0", .method = {.scheme = scheme}, .dt = dt};
    has_order(between(burgers, "periodic", "periodic"), order, 256);
    has_order(between(burgers, "dirichlet", "outflow"), order, 256);
    burgers.equation = "u_t = u_x*u";
    has_order(between(burgers, "outflow", "dirichlet"), order, 256);
  }
}

BOOST_AUTO_TEST_CASE(viscous_burgers_keeps_its_order_in_both_forms) {
  const std::vector<std::pair<Method, double>> claims{
      {{.scheme = "ftcs"}, 2},
      {{.scheme = "ftcs", .options = {{"closure", "one-sided"}}}, 2},
      {{.scheme = "ftbs"}, 1},
      {{.scheme = "upwind"}, 1},
      {{.scheme = "godunov"}, 1},
      {{.scheme = "semi-implicit"}, 2},
      {{.scheme = "semi-implicit", .options = {{"convection", "backward"}}}, 1}};
  for (const auto& [method, order] : claims) {
    for (const char* equation : {"u_t + u*u_x = 0.2*u_xx", "u_t + dx(u^2/2 - 0.2*u_x) = 0"}) {
      const Experiment burgers{.equation = equation, .method = method, .dt = "2*h^2"};
      has_order(between(burgers, "periodic", "periodic"), order, 96);
      has_order(between(burgers, "dirichlet", "neumann"), order, 96);
    }
  }
}

BOOST_AUTO_TEST_CASE(only_the_conservative_form_conserves) {
  for (const char* scheme : {"ftbs", "semi-implicit"}) {
    Experiment burgers{.equation = "u_t + dx(u^2/2) = 0.01*u_xx",
                       .initial = "1 + sin(2*pi*x)/2 + cos(4*pi*x)/4",
                       .left = "periodic",
                       .right = "periodic",
                       .method = {.scheme = scheme},
                       .dt = "h/4"};
    BOOST_TEST(std::abs(burgers.run(50).integral - 1) < 1e-13);
    burgers.equation = "u_t + u*u_x = 0.01*u_xx";
    BOOST_TEST(std::abs(burgers.run(50).integral - 1) > 1e-5);
  }
}

BOOST_AUTO_TEST_CASE(frames_do_not_change_the_result) {
  for (const auto& [scheme, equation] : {std::pair{"ftcs", "u_t = 0.001*u_xx"},
                                         {"dufort-frankel", "u_t = 0.001*u_xx"},
                                         {"upwind", "u_t + u*u_x = 0"}}) {
    Experiment run{.equation = equation,
                   .exact = "(2 + sin(3*x))*exp(-t)",
                   .right = "u_x + u",
                   .method = {.scheme = scheme},
                   .dt = "h/4"};
    const Run at_once = run.run(300);
    run.every_level = true;
    BOOST_TEST(at_once.max < 0.01);
    BOOST_TEST(distance(at_once.u, run.run(300).u) == 0);
  }
}

BOOST_AUTO_TEST_CASE(the_coarsest_grids_are_exact_on_quadratics) {
  for (const char* scheme : {"ftcs", "btcs", "crank-nicolson", "dufort-frankel", "richardson"}) {
    for (const char* wall : {"dirichlet", "neumann"}) {
      for (std::size_t n = 2; n <= 6; ++n) {
        const Experiment rod{.equation = "u_t = u_xx",
                             .t_end = "0.02",
                             .exact = "x^2 + x + 3*t",
                             .left = wall,
                             .right = wall,
                             .method = {.scheme = scheme},
                             .dt = "0.005"};
        BOOST_TEST(rod.run(n).max < 1e-12, rod.label() << ", n=" << n);
      }
    }
  }
}

void is_refused(const Experiment& experiment, const std::string& words, std::size_t n = 16) {
  const std::string refusal = experiment.refusal(n);
  BOOST_TEST(refusal.find(words) != std::string::npos, experiment.label() << ": " << refusal);
}

BOOST_AUTO_TEST_CASE(what_a_scheme_cannot_do_is_named) {
  const auto with = [](const char* scheme, const char* equation) {
    return Experiment{.equation = equation, .exact = smooth, .method = {.scheme = scheme}};
  };
  is_refused(with("ftcs", "u_t = u_xx + u_xxx"), "no term like u_xxx");
  is_refused(with("lax-wendroff", "u_t + u_x = u_xx"), "no term like u_xx");
  is_refused(with("compact", "u_t = u_xx + u"), "no term like u");
  is_refused(with("compact", "u_t = (1 + t)*u_xx"), "not with t");
  is_refused(with("dufort-frankel", "u_tt = u_xx"), "no term like u_tt");
  is_refused(with("theta", "u_t = dx(u*u_x)"), "no term like dx(");
  is_refused(with("btbs", "u_t + dx((1 + x)*u) = 0"), "no term like dx(");
  is_refused(with("semi-implicit", "u_t + x*u*u_x = u_xx"), "constant coefficient of u*u_x");
  is_refused(with("semi-implicit", "u_t + u*u_x = (1 + x)*u_xx"), "constant coefficient of u_xx");
  is_refused(with("upwind-nonconservative", "u_t + dx(u^3) = 0"), "no term like dx(u^3)");

  Experiment stretched = with("upwind", "u_t + u*u_x = 0");
  stretched.map = stretching;
  is_refused(stretched, "refine.map");
  Experiment coarse = between(with("ftcs", "u_t = u_xx"), "neumann", "neumann");
  for (const char* closure : {"nested", "one-sided"}) {
    coarse.method.options["closure"] = closure;
    is_refused(coarse, "needs n >= 3", 2);
  }
  coarse.method = {.scheme = "compact", .options = {{"closure", "nested"}}};
  is_refused(coarse, "method.closure");
}

BOOST_AUTO_TEST_SUITE_END()
