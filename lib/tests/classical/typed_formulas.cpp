#include <boost/test/unit_test.hpp>
#include <cmath>

#include "classical/experiment.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"

BOOST_AUTO_TEST_SUITE(typed_formulas)

using namespace fdverify;
using namespace fdverify::test;

using Ends = std::pair<const char*, const char*>;

/// The sum of weights[k]*u[j + first + k, level].
std::string sum(const std::vector<int>& weights, int first, const std::string& level) {
  std::string text = "(0";
  for (const int weight : weights) {
    text += " + " + std::to_string(weight) + "*u[j+" + std::to_string(first++) + level + "]";
  }
  return text + ")";
}
std::string d1(const std::string& level) { return sum({-1, 0, 1}, -1, level) + "/(2*h)"; }
std::string d2(const std::string& level) { return sum({1, -2, 1}, -1, level) + "/h^2"; }
std::string wide_d1(const std::string& level) {
  return sum({1, -8, 0, 8, -1}, -2, level) + "/(12*h)";
}
std::string wide_d2(const std::string& level) {
  return sum({-1, 16, -30, 16, -1}, -2, level) + "/(12*h^2)";
}
const std::string forward = "(u[j,n+1] - u[j,n])/dt";

Experiment typed(const std::string& equation, const std::string& formula, const std::string& dt) {
  return {.equation = equation,
          .parameters = {{"a", "0.8"}},
          .t_end = "0.5",
          .exact = "2 + sin(3*x - 2*t + 0.4)*exp(-x*t/2)",
          .method = {.formula = formula},
          .dt = dt};
}

/// With a manufactured source, between each pair of ends.
void keeps_order(Experiment experiment, double expected, std::size_t n,
                 const std::vector<Ends>& ends) {
  const std::string exact = experiment.exact;
  for (const auto& [left, right] : ends) {
    experiment.left = left;
    experiment.right = right;
    experiment.exact = experiment.left == "periodic" ? "sin(2*pi*x - 2*t + 0.4)*exp(-t)" : exact;
    const double order = experiment.order(n);
    BOOST_TEST(std::abs(order - expected) <= order_tolerance, experiment.label() << ": " << order);
  }
}

const std::vector<Ends> walls{
    {"periodic", "periodic"}, {"dirichlet", "dirichlet"}, {"neumann", "u_x + 2*u"}};
const std::vector<Ends> through{{"periodic", "periodic"}, {"dirichlet", "outflow"}};

BOOST_AUTO_TEST_CASE(the_formula_of_a_linear_scheme_gives_its_results) {
  int compared = 0;
  for (const Scheme& scheme : all_schemes()) {
    if (!contains({"heat", "advection", "convection-diffusion"}, scheme.family)) continue;
    for (const char* right : {"dirichlet", "outflow", "neumann"}) {
      Experiment run = typed(scheme.model, scheme.formula, "0.25*h^2");
      run.parameters = {{"a", "0.8"}, {"mu", "0.3"}, {"theta", "0.75"}};
      run.t_end = "0.004";
      run.right = right;
      const Run by_formula = run.run(24);
      run.method = {.scheme = scheme.name};
      // These know more than their formulas say: their true order, and a wall row of their own.
      if (scheme.name == "lax-friedrichs" && run.right == "outflow") continue;
      if (scheme.name == "compact" && run.right != "dirichlet") continue;
      BOOST_TEST(distance(by_formula.u, run.run(24).u) < 1e-10, run.label());
      ++compared;
    }
  }
  BOOST_TEST(compared > 50);
}

BOOST_AUTO_TEST_CASE(an_unmentioned_source_is_placed_as_the_named_scheme_has_it) {
  const auto same = [](Experiment run, const char* scheme) {
    const Run by_formula = run.run(20);
    run.method = {.scheme = scheme};
    BOOST_TEST(distance(by_formula.u, run.run(20).u) < 1e-12, scheme);
  };
  const std::string advection = "u_t + a*u_x = 0";
  const std::string moved = " - a*dt*" + d1(",n");
  same(typed(advection, "u[j,n+1] = (u[j-1,n] + u[j+1,n])/2" + moved, "h"), "lax-friedrichs");
  same(typed(advection, "u[j,n+1] = u[j,n] + (a*dt)^2/2*" + d2(",n") + moved, "h"), "lax-wendroff");
  same(typed("u_t = a*u_xx", "u[j,n+1] = u[j,n] + 0.4*h^2*" + d2(",n"), "h^2/2"), "ftcs");
}

BOOST_AUTO_TEST_CASE(heat_formulas) {
  const std::string heat = "u_t = a*u_xx";
  keeps_order(typed(heat, forward + " = a*" + wide_d2(",n"), "0.46*h^2"), 2, 64,
              walls);  // r = 0.368, under 3/8
  const std::string wide = forward + " = a*(" + wide_d2(",n") + " + " + wide_d2(",n+1") + ")/2";
  keeps_order(typed(heat, wide, "16*h^2"), 4, 64, walls);
  Experiment one_sided = typed(heat, wide, "2*h^2");
  one_sided.method.options["closure"] = "one-sided";
  keeps_order(one_sided, 4, 64, {walls[2]});
  keeps_order(typed(heat, "3*u[j,n] - 4*u[j,n-1] + u[j,n-2] = 2*dt*a*" + d2(",n"), "h"), 2, 64,
              walls);
  keeps_order(
      typed(heat,
            "(11*u[j,n+1] - 18*u[j,n] + 9*u[j,n-1] - 2*u[j,n-2])/(6*dt) = a*" + wide_d2(",n+1"),
            "2*h"),
      3, 128, walls);
  keeps_order(typed(heat,
                    "(" + sum({1, 10, 1}, -1, ",n+1") + " - " + sum({1, 10, 1}, -1, ",n") +
                        ")/(6*dt) = a*(" + d2(",n") + " + " + d2(",n+1") + ")",
                    "2*h^2"),
              4, 64, walls);
}

BOOST_AUTO_TEST_CASE(advection_formulas) {
  const std::string advection = "u_t + a*u_x = 0";
  const std::string lax_wendroff =
      "u[j,n+1] = u[j,n] - a*dt*" + d1(",n") + " + (a*dt)^2/2*" + d2(",n");
  keeps_order(typed(advection, lax_wendroff, "h"), 2, 128, through);
  const std::string beam_warming = forward + " + a*" + sum({1, -4, 3}, -2, ",n") +
                                   "/(2*h) = a^2*dt/2*" + sum({1, -2, 1}, -2, ",n") + "/h^2";
  keeps_order(typed(advection, beam_warming, "2*h"), 2, 128, through);
  const std::string third =
      lax_wendroff + " + a*dt*(h^2 - (a*dt)^2)/6*" + sum({-1, 3, -3, 1}, -2, ",n") + "/h^3";
  keeps_order(typed(advection, third, "h/2"), 3, 128, through);
  const std::string box =
      "(u[j,n+1] + u[j+1,n+1] - u[j,n] - u[j+1,n])/dt + "
      "a*(u[j+1,n+1] - u[j,n+1] + u[j+1,n] - u[j,n])/h = 0";
  keeps_order(typed(advection, box, "2*h"), 2, 128, through);
  keeps_order(typed(advection, box, "h/2"), 2, 128, through);
  const std::string leap = "(u[j,n+1] - u[j,n-1])/(2*dt) + a*";
  keeps_order(typed(advection, leap + d1(",n"), "h"), 2, 128, through);
  keeps_order(typed(advection, leap + wide_d1(",n"), "h/2"), 2, 128, through);
  keeps_order(typed(advection, leap + wide_d1(",n"), "4*h^2"), 4, 64, through);
  const auto biased = [](const char* level) { return sum({1, -6, 3, 2}, -2, level) + "/(6*h)"; };
  const std::string adams = forward + " + a*(23*" + biased(",n") + " - 16*" + biased(",n-1") +
                            " + 5*" + biased(",n-2") + ")/12 = 0";
  keeps_order(typed(advection, adams, "h/4"), 3, 128, through);
  keeps_order(typed(advection, "u[j+1,n+1] = u[j+1,n] - a*dt/h*(u[j+1,n] - u[j,n])", "h"), 1, 128,
              through);
}

BOOST_AUTO_TEST_CASE(wide_formulas_stay_stable_at_their_walls) {
  const auto sixth = [](const char* level) { return sum({-1, 9, -45, 0, 45, -9, 1}, -3, level); };
  Experiment inflow =
      typed("u_t + a*u_x = 0",
            forward + " + a*(" + sixth(",n") + " + " + sixth(",n+1") + ")/(120*h)", "h");
  Experiment string =
      typed("u_tt = a^2*u_xx", "(u[j,n+1] - 2*u[j,n] + u[j,n-1])/dt^2 = a^2*" + wide_d2(",n"), "h");
  for (Experiment* run : {&inflow, &string}) {
    run->t_end = "6";
    run->exact = "sin(3*x - 2*t)";
  }
  keeps_order(inflow, 2, 64, {through[1]});
  keeps_order(string, 2, 64, {walls[1], walls[2]});
}

BOOST_AUTO_TEST_CASE(coefficients_that_vary) {
  keeps_order(typed("u_t = (1 + x)*u_xx - t*u",
                    forward + " = (1 + x)*(" + d2(",n") + " + " + d2(",n+1") +
                        ")/2 - (t + dt/2)*(u[j,n] + u[j,n+1])/2",
                    "h"),
              2, 64, {walls[1], walls[2]});
  keeps_order(typed("u_t = (1 + 4*t)*u_xx",
                    "(3*u[j,n] - 4*u[j,n-1] + u[j,n-2])/(2*dt) = (1 + 4*t)*" + d2(",n"), "h"),
              2, 64, walls);
  keeps_order(typed("2*u_t = u_xx - 6*u",
                    "u[j,n+1] = u[j,n] + dt/4*(" + d2(",n") + " + " + d2(",n+1") +
                        " - 6*u[j,n] - 6*u[j,n+1])",
                    "h"),
              2, 64, walls);
}

BOOST_AUTO_TEST_CASE(wave_formulas) {
  const std::string wave = "u_tt = a^2*u_xx";
  const std::string second = "(u[j,n+1] - 2*u[j,n] + u[j,n-1])/dt^2 = a^2*";
  keeps_order(typed(wave, second + d2(",n"), "h"), 2, 128, walls);
  keeps_order(typed(wave, second + "(" + d2(",n+1") + " + " + d2(",n-1") + ")/2", "2*h"), 2, 128,
              walls);
  keeps_order(
      typed(wave,
            second + wide_d2(",n") + " + a^4*dt^2/12*" + sum({1, -4, 6, -4, 1}, -2, ",n") + "/h^4",
            "h/2"),
      4, 64, {walls[0]});
}

BOOST_AUTO_TEST_CASE(higher_and_mixed_derivatives_on_a_ring) {
  keeps_order(typed("u_t = -a*u_xxxx",
                    forward + " = -a*(" + sum({1, -4, 6, -4, 1}, -2, ",n") + " + " +
                        sum({1, -4, 6, -4, 1}, -2, ",n+1") + ")/(2*h^4)",
                    "h/4"),
              2, 64, {walls[0]});
  keeps_order(typed("u_t - u_xxt + u_x = 0",
                    forward + " - (" + d2(",n+1") + " - " + d2(",n") + ")/dt + (" + d1(",n") +
                        " + " + d1(",n+1") + ")/2 = (f[j,n] + f[j,n+1])/2",
                    "h"),
              2, 64, {walls[0]});
}

BOOST_AUTO_TEST_CASE(steady_formulas) {
  const auto steady = [](const std::string& formula) {
    return Experiment{.equation = "-u_xx + u = 0",
                      .t_end = "",
                      .exact = "sin(3*x + 0.4)*exp(x)",
                      .method = {.formula = formula}};
  };
  keeps_order(steady("h^2*(" + d2("") + " - u[j]) = 0"), 2, 64, {walls[1], walls[2]});
  keeps_order(steady("-" + d2("") + " + " + sum({1, 10, 1}, -1, "") +
                     "/12 = (f[j-1] + 10*f[j] + f[j+1])/12"),
              4, 64, {walls[1], walls[2]});
}

BOOST_AUTO_TEST_CASE(the_start_up_is_accurate_enough_to_measure_the_order_in_time) {
  // The quadratic has no error in space.
  Experiment bdf3 =
      typed("u_t = a*u_xx",
            "(11*u[j,n+1] - 18*u[j,n] + 9*u[j,n-1] - 2*u[j,n-2])/(6*dt) = a*" + d2(",n+1"), "1/64");
  bdf3.exact = "x*(1 - x)*sin(5*t + 1)";
  bdf3.parameters["a"] = "0.01";
  const double coarse = bdf3.run(8).max;
  bdf3.dt = "1/128";
  BOOST_TEST(std::abs(std::log2(coarse / bdf3.run(8).max) - 3) <= order_tolerance);
}

BOOST_AUTO_TEST_CASE(the_placed_source_does_not_hide_a_wrong_formula) {
  const Experiment heat = typed("u_t = a*u_xx", forward + " = 1.1*a*" + d2(",n+1"), "h^2");
  BOOST_TEST(std::abs(heat.order(64)) < 0.05);
  const Experiment advection =
      typed("u_t + a*u_x = 0", forward + " + 1.1*a*" + d1(",n") + " = a^2*dt/2*" + d2(",n"), "h/2");
  BOOST_TEST(std::abs(advection.order(256)) < 0.05);
}

BOOST_AUTO_TEST_CASE(refusals_say_why) {
  const auto says = [](const Experiment& experiment, const std::string& words) {
    const std::string refusal = experiment.refusal();
    BOOST_TEST(refusal.find(words) != std::string::npos, experiment.label() << ": " << refusal);
  };
  const std::string ftcs = forward + " = " + d2(",n");
  says(typed("u_t = u_xx", forward + " = u[j,n]^2", "h"), "nonlinear");
  says(typed("u_t = u_xx", d2(",n") + " = 0", "h"), "newest level");
  says(typed("u_t = u_xx", "(a - 0.8)*u[j,n+1] + u[j,n] = f[j,n]", "h"), "newest level");
  says(typed("u_t = u_xx", "u[j,n+1] - 2*u[j,n] + u[j,n-1] = " + d2(",n"), "h"), "inconsistent");
  says(typed("u_t = u_xx - u^2", ftcs, "h"), "the term u^2");
  says(typed("u_t = u_xx", "u[j,n+1]/(a - 0.8) = u[j,n]", "h"), "not finite");
  says(typed("u_tt = u_xx", ftcs, "h"), "three levels");
  says(typed("u_t = u_xxx", ftcs, "h"), "periodic");
  says(typed("u_t = u_xx", d2("") + " = 0", "h"), "no time level");
  says(typed("u_t = u_xx", "u[i,j,n+1] = u[i,j,n]", "h"), "two indices");
  says(typed("u_t = u_xx", forward + " = u[j+20,n]", "h"), "refine.n");
  Experiment stretched = typed("u_t = u_xx", ftcs, "h");
  stretched.map = "s^2";
  says(stretched, "refine.map");
  Experiment nested = typed("u_t = u_xx", forward + " = " + wide_d2(",n"), "h");
  nested.left = "neumann";
  nested.method.options["closure"] = "nested";
  says(nested, "method.closure");
}

BOOST_AUTO_TEST_SUITE_END()
