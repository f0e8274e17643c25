#include <numbers>
#include <random>

#include "fdverify/internal/expression.hpp"
#include "lines/runs.hpp"
#include "schemes/lines/space/riemann.hpp"

using namespace lines_test;

BOOST_AUTO_TEST_SUITE(conservation_laws)

namespace {

using Kind = lines::RiemannFlux::Kind;

const std::string buckley_leverett = "u^2/(u^2 + (1 - u)^2)";

Expr flux_of(const std::string& text) { return parse_expression(text, {.unknowns = {"u"}}); }

double riemann_flux(Kind kind, const std::string& flux, double l, double r) {
  const std::vector<double> x{0, 0};
  const std::vector<double> left{l, r};
  const std::vector<double> right{r, r};
  return lines::RiemannFlux(kind, flux_of(flux), "u", x)(0, {left, right})[0];
}

ProblemText jump(const std::string& flux, const std::string& solution, const std::string& ends) {
  ProblemText text = scalar("u_t + dx(" + flux + ") = 0", solution, ends);
  text.space = {{"-1", "1"}};
  return text;
}

double total_variation(std::span<const double> u, bool periodic) {
  double sum = periodic ? std::abs(u.front() - u.back()) : 0;
  for (std::size_t j = 1; j < u.size(); ++j) sum += std::abs(u[j] - u[j - 1]);
  return sum;
}

void check_variation_never_grows(const ProblemText& text, const Method& method, double ratio) {
  const Problem problem = pose(text).problem;
  double before = HUGE_VAL;
  double growth = 0;
  march(problem, method, level_of(problem, {.ratio = ratio}, 60), [&](const Frame& frame) {
    const double now = total_variation(frame.values, problem.periodic(0));
    growth = std::max(growth, now - before);
    before = now;
  });
  BOOST_TEST(growth < 1e-12, text.equations[0] << " [" << text.boundary.begin()->second[0]
                                               << "] by " << method.scheme << method.space << " "
                                               << method.time << ": " << growth);
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_godunov_flux_is_the_extreme_between_the_states) {
  std::mt19937 random(6);
  std::uniform_real_distribution<double> state(-2, 2);
  for (const std::string flux : {"u^2/2", "u^3 - u", "sin(5*u)", "abs(u - 0.3)", "-u"}) {
    Program f(flux_of(flux), {make_unknown("u")});
    for (int trial = 0; trial < 20; ++trial) {
      const double l = state(random);
      const double r = state(random);
      double extreme = f({l});
      for (int k = 1; k <= 4000; ++k) {
        const double value = f({std::lerp(l, r, k / 4000.0)});
        extreme = l < r ? std::min(extreme, value) : std::max(extreme, value);
      }
      const double sampling_error = flux[0] == 'a' ? 1e-3 : 1e-5;
      BOOST_TEST(std::abs(riemann_flux(Kind::godunov, flux, l, r) - extreme) < sampling_error,
                 flux);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_rusanov_flux_finds_the_speed_inside_a_jump) {
  BOOST_TEST(riemann_flux(Kind::rusanov, "u^2/2", 1, -3) == 2.5 + 3 * 2);
  // f' is 0 at both states, and 2 midway.
  BOOST_TEST(riemann_flux(Kind::rusanov, buckley_leverett, 1, 0) == 1.5,
             boost::test_tools::tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(both_fluxes_have_order_one_on_smooth_data) {
  for (const char* scheme : {"godunov", "rusanov"}) {
    check_order(scalar("u_t + dx((2 + sin(2*pi*x))*u^3/9) = -u", "sin(2*pi*(x - t))", "periodic"),
                {.scheme = scheme}, {.n = 320, .norm = &kernels::ErrorNorms::l1}, 1);
  }
}

BOOST_AUTO_TEST_CASE(shock_capturing_finds_the_entropy_solution) {
  // A fan through a sonic point; a shock that travels left; and for f = u^3 from 1 to -1, a shock
  // to -1/2 at the speed 3/4 with a fan attached, where a single shock would meet the jump
  // condition.
  const std::vector<ProblemText> problems{
      jump("u^2/2", "burgers_riemann(x, t, -1, 1)", "outflow"),
      jump("u*(1 - u)", "if(x < -0.2*t, 0.3, 0.9)", "dirichlet"),
      jump("u^3/3", "if(x < t/4, 1, if(x >= t, -1, -sqrt(x/t)))", "outflow")};
  const std::vector<Method> methods{{.scheme = "godunov"},
                                    {.scheme = "rusanov"},
                                    {.space = "muscl-minmod", .time = "heun"},
                                    {.space = "weno5", .time = "ssprk3"}};
  for (const ProblemText& text : problems) {
    PosedProblem posed = pose(text);
    posed.problem.equations[0].source = 0.0;
    for (const Method& method : methods) {
      const auto error = [&](std::size_t n) {
        return final_error(posed, method, level_of(posed.problem, {}, n)).l1;
      };
      // Sixteen times the nodes must gain at least the order 1/2 of Kuznetsov's bound.
      BOOST_TEST(error(800) < error(50) / 4, text.equations[0] << " " << method.scheme
                                                               << method.space << " " << error(800)
                                                               << " " << error(50));
    }
  }
}

BOOST_AUTO_TEST_CASE(limited_schemes_never_raise_the_total_variation) {
  std::vector<Method> methods{{.scheme = "godunov"}, {.scheme = "rusanov"}};
  for (const char* space : {"muscl-minmod", "muscl-van-leer", "muscl-mc", "muscl-superbee"}) {
    for (const char* time : {"forward-euler", "heun", "ssprk3"}) {
      methods.push_back({.space = space, .time = time});
    }
    methods.push_back({.space = space, .time = "heun", .options = {{"flux", "rusanov"}}});
  }
  // Each flux has speeds up to 1, and the steps cross the ends.
  for (const std::string& flux :
       {std::string("-u"), std::string("(u - 0.4)^2/1.2"), buckley_leverett + "/2"}) {
    for (const char* ends : {"periodic", "outflow"}) {
      ProblemText text =
          unforced(jump(flux, "if(abs(x + 0.2) < 0.5, 1, if(x > 0.7, 0.6, 0))", ends));
      text.time = {{"0", "2"}};
      for (const Method& method : methods) check_variation_never_grows(text, method, 0.5);
    }
  }
  for (const char* space : {"muscl-minmod", "muscl-van-leer", "muscl-mc", "muscl-superbee"}) {
    ProblemText text = unforced(scalar("u_t + u_x = 0", "x < 0.02", "u = 1", "outflow", "1.5"));
    check_variation_never_grows(text, {.space = space, .time = "ssprk3"}, 0.5);
  }
}

BOOST_AUTO_TEST_CASE(newton_gets_past_the_kinks_of_limiters_at_a_shock) {
  const PosedProblem shock = pose(jump("u^2/2", "x < t/2", "dirichlet"));
  for (const char* space :
       {"upwind-1", "muscl-minmod", "muscl-van-leer", "muscl-mc", "muscl-superbee", "weno5"}) {
    for (const char* time : {"backward-euler", "sdirk2"}) {
      const Resolution level = level_of(shock.problem, {.ratio = 2}, 100);
      BOOST_TEST(final_error(shock, {.space = space, .time = time}, level).l1 < 2 * level.h,
                 space << " " << time);
    }
  }
}

BOOST_AUTO_TEST_CASE(backward_euler_keeps_a_limited_scheme_bounded_at_long_steps) {
  const ProblemText text = unforced(scalar("u_t + dx(u^2/2) = 0", "0.3 + sin(2*pi*x)", "periodic"));
  for (const char* space : {"muscl-minmod", "muscl-van-leer", "muscl-mc", "muscl-superbee"}) {
    check_variation_never_grows(text, {.space = space, .time = "backward-euler"}, 6);
  }
}

BOOST_AUTO_TEST_CASE(weno_lets_a_shock_in_and_out_with_little_overshoot) {
  const Problem problem =
      pose(unforced(scalar("u_t + dx(u^2/2) = 0", "0.2", "u = 1", "outflow", "2.5"))).problem;
  double overshoot = 0;
  march(problem, {.space = "weno5", .time = "ssprk3"}, level_of(problem, {}, 100),
        [&](const Frame& frame) {
          const auto [least, greatest] = std::ranges::minmax(frame.values);
          overshoot = std::max({overshoot, 0.2 - least, greatest - 1});
        });
  BOOST_TEST(overshoot < 0.01);
}

BOOST_AUTO_TEST_CASE(other_equations_are_refused_by_term) {
  const auto refused = [](const std::string& equation, const std::string& words) {
    check_refused(scalar(equation, "x*t", "dirichlet"), {.scheme = "rusanov"}, words,
                  "method.scheme");
  };
  refused("u_t + u*u_x = 0", "u*u_x written as dx(...)");
  refused("u_t + dx(u^3) = u_xx", "u_xx");
  refused("u_tt + u_x = 0", "u_tt");
}

BOOST_AUTO_TEST_SUITE_END()
