// Values from a separate NumPy program and from the literature.

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "classical/experiment.hpp"
#include "fdverify/internal/schemes.hpp"

BOOST_AUTO_TEST_SUITE(reference_values)

using namespace fdverify;
using namespace fdverify::test;

void matches(double value, double reference, double digits = 0) {
  BOOST_TEST(std::abs(value - reference) <= 1e-6 * std::abs(reference) + 1e-11 + digits,
             value << " is not " << reference);
}

Experiment rod(Method method, std::string dt) {
  return {.equation = "u_t = a*u_xx",
          .parameters = {{"a", "1"}},
          .t_end = "0.1",
          .exact = "sin(2*pi*x)*exp(10*t)",
          .method = std::move(method),
          .dt = std::move(dt),
          .every_level = true};
}

void rod_errors(const Experiment& experiment, const std::vector<double>& errors) {
  BOOST_TEST_INFO_SCOPE(experiment.label());
  for (std::size_t k = 0; k < errors.size(); ++k) {
    matches(experiment.run(10U << k).max_ever, errors[k]);
  }
}

BOOST_AUTO_TEST_CASE(heated_rod_by_name_by_weight_and_typed) {
  const std::string change = "(u[j,n+1] - u[j,n])/dt = ";
  const std::string old = "a*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2";
  const std::string next = "a*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/h^2";
  const auto theta = [](const char* w) {
    return Method{.scheme = "theta", .options = {{"theta", w}}};
  };
  for (const Method& method : {Method{.scheme = "ftcs"},
                               theta("0"),
                               {.formula = change + old},
                               {.formula = "u[j,n+1] = u[j,n] + dt*" + old}}) {
    rod_errors(rod(method, "0.4*h^2"),
               {5.7305218e-2, 1.5004855e-2, 3.7473840e-3, 9.3660422e-4, 2.3413591e-4});
  }
  for (const Method& method : {Method{.scheme = "btcs"}, theta("1"), {.formula = change + next}}) {
    rod_errors(rod(method, "h^2"),
               {9.4278660e-2, 2.4596984e-2, 6.1368281e-3, 1.5334156e-3, 3.8330417e-4});
  }
  const std::string mean = change + "(" + old + " + " + next + ")/2";
  for (const Method& method :
       {Method{.scheme = "Crank Nicholson"}, theta("1/2"), {.formula = mean}}) {
    rod_errors(rod(method, "0.1*h"),
               {6.8681821e-2, 1.7882441e-2, 4.4599226e-3, 1.1143133e-3, 2.7853663e-4});
  }
}

BOOST_AUTO_TEST_CASE(crank_nicolson_with_a_late_source_is_first_order) {
  const Experiment late = rod({.formula = "(u[j,n+1] - u[j,n])/dt = a*(u[j+1,n] - 2*u[j,n] + "
                                          "u[j-1,n] + u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/(2*h^2)"
                                          " + f[j,n+1]"},
                              "0.1*h");
  std::size_t n = 10;
  for (const double order : {1.22, 1.17, 1.09, 1.05, 1.02}) {
    matches(std::log2(late.run(n).max_ever / late.run(2 * n).max_ever), order, 0.005);
    n *= 2;
  }
}

BOOST_AUTO_TEST_CASE(compact_needs_its_corrected_source) {
  const std::string scheme =
      "(u[j,n+1] - u[j,n])/dt = a*(1/2 - h^2/(12*a*dt))*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/h^2 "
      "+ a*(1/2 + h^2/(12*a*dt))*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2";
  matches(rod({.scheme = "compact"}, "h^2").order(40), 4, 0.02);
  matches(rod({.formula = scheme}, "h^2").order(40), 4, 0.02);
  matches(rod({.formula = scheme + " + (f[j,n] + f[j,n+1])/2"}, "h^2").order(40), 2, 0.02);
}

/// The nodes 0, 1, 2, 3 away from a unit error, this many steps on, at r = 1/2.
std::vector<double> spread(const std::string& scheme, std::size_t steps) {
  const Experiment quiet{.equation = "u_t = u_xx", .x = {"0", "32"}, .t_end = "8", .initial = "0"};
  const Problem problem = quiet.posed().problem;
  const ChosenScheme chosen = choose_scheme({.scheme = scheme}, problem);
  const Resolution resolution = resolution_with_dt(problem, 32, 0.5);
  const auto stepper = chosen.scheme.start(problem, resolution, chosen.method);
  stepper->advance(0, 1);
  stepper->state()[0][16] = 1;
  stepper->advance(1, steps);
  const auto u = stepper->values();
  for (std::size_t k = 1; k < 4; ++k) BOOST_TEST(u[16 - k] == u[16 + k]);
  return {&u[16], &u[20]};
}

BOOST_AUTO_TEST_CASE(spread_of_a_unit_error) {
  BOOST_TEST(distance(spread("richardson", 4), {89, -68, 31, -8}) < 1e-11);
  BOOST_TEST(distance(spread("richardson", 5), {-338, 273, -144, 49}) < 1e-11);
  BOOST_TEST(distance(spread("richardson", 6), {1311, -1096, 641, -260}) < 1e-11);
  BOOST_TEST(distance(spread("ftcs", 4), {0.375, 0, 0.25, 0}) < 1e-11);
}

BOOST_AUTO_TEST_CASE(closures_are_the_textbook_formulas) {
  // One step of u_t = u_xx from u = exp(x), with h = 1/8, r = 1/4 and the slope 3 on the left.
  Experiment step{
      .equation = "u_t = u_xx", .t_end = "1/256", .initial = "exp(x)", .left = "u_x = 3"};
  const auto after = [&](const char* closure) {
    step.method = {.scheme = "ftcs", .options = {{"closure", closure}}};
    return step.run(8).u;
  };
  const double h = 0.125;
  const auto u = [&](int j) { return std::exp(j * h); };
  matches(after("ghost")[0], u(0) + (2 * u(1) - 2 * u(0) - 2 * h * 3) / 4);
  matches(after("nested")[0], u(0) + (-u(0) + u(1) / 4 + u(2) - u(3) / 4 - 1.5 * h * 3) / 4);
  const std::vector<double> v = after("one-sided");
  matches((-3 * v[0] + 4 * v[1] - v[2]) / (2 * h), 3);
}

BOOST_AUTO_TEST_CASE(sine_wave_in_both_directions) {
  struct Row {
    const char* scheme;
    double coarse, fine;
  };
  for (const Row& row : {Row{"upwind", 9.3978844e-2, 6.1495147e-3},
                         {"lax-friedrichs", 1.9859975e-1, 1.3783100e-2},
                         {"lax-wendroff", 9.2678779e-3, 3.6334982e-5}}) {
    for (const char* a : {"1", "-1"}) {
      const Experiment wave{.equation = "u_t + a*u_x = 0",
                            .parameters = {{"a", a}},
                            .t_end = "1",
                            .exact = "sin(2*pi*(x - a*t))",
                            .left = "periodic",
                            .right = "periodic",
                            .method = {.scheme = row.scheme},
                            .dt = "0.8*h"};
      BOOST_TEST_INFO_SCOPE(wave.label());
      matches(wave.run(40).max, row.coarse);
      matches(wave.run(640).max, row.fine);
    }
  }
}

Experiment step(const char* scheme, const char* dt) {
  return {.equation = "u_t + u_x = 0",
          .x = {"-5", "5"},
          .t_end = "4",
          .exact = "x >= t",
          .method = {.scheme = scheme},
          .dt = dt};
}

BOOST_AUTO_TEST_CASE(advected_step) {
  const Run coarse = step("ftbs", "0.9*h").run(2250);
  const Run fine = step("ftbs", "0.9*h").run(4500);
  matches(coarse.l1, 3.3613433e-2);
  matches(fine.l1, 2.3778302e-2);
  matches(std::log2(coarse.l2 / fine.l2), 0.25, 0.01);
  matches(fine.max, 0.49, 0.01);
  const Experiment second = step("lax-wendroff", "0.9*h");
  matches(std::log2(second.run(2250).l1 / second.run(4500).l1), 0.595, 0.01);

  for (const Run& run : {step("ftbs", "2*h").run(5000), step("ftfs", "0.9*h").run(2250),
                         step("ftfs", "2*h").run(5000)}) {
    BOOST_TEST((run.summary.status == RunStatus::blew_up));
    BOOST_TEST(run.step < 200U);
  }
}

Run shock(const char* scheme, std::size_t n) {
  return Experiment{.equation = "u_t + dx(u^2/2) = 0",
                    .x = {"-1", "1"},
                    .t_end = "1",
                    .exact = "x < t/2",
                    .method = {.scheme = scheme}}
      .run(n);
}

BOOST_AUTO_TEST_CASE(burgers_shock) {
  matches(shock("upwind", 200).l1, 4.7272403e-3);
  const Run upwind = shock("upwind", 2000);
  matches(upwind.l1, 4.7272403e-4);
  matches(upwind.max, 0.2318, 5e-5);
  BOOST_TEST(*std::min_element(upwind.u.begin(), upwind.u.end()) >= 0);
  BOOST_TEST(*std::max_element(upwind.u.begin(), upwind.u.end()) <= 1);
  matches(shock("godunov", 2000).l1, 4.7272403e-4);

  matches(shock("lax-wendroff", 200).l1, 6.2652091e-3);
  const Run second = shock("lax-wendroff", 2000);
  matches(second.l1, 6.2652057e-4);
  matches(second.max, 0.2119, 5e-5);
  matches(*std::max_element(second.u.begin(), second.u.end()), 1.2119, 5e-5);

  for (const std::size_t n : {200U, 2000U}) {
    matches(shock("upwind-nonconservative", n).l1, 0.5);
    matches(shock("upwind-nonconservative", n).max, 1);
  }
}

BOOST_AUTO_TEST_CASE(only_godunov_opens_a_standing_expansion) {
  Experiment fan{.equation = "u_t + dx(u^2/2) = 0",
                 .x = {"-1", "1"},
                 .t_end = "0.5",
                 .exact = "burgers_riemann(x, t, -1, 1)",
                 .method = {.scheme = "upwind"}};
  matches(fan.run(401).l1, 0.5, 1e-3);  // the two triangles between the jump and the fan
  fan.method.scheme = "godunov";
  BOOST_TEST(fan.run(401).l1 < 0.02);
}

// Basdevant et al. (1986): u_x(0, 1.6037/pi) = -152.00516. The solution is odd, so half the domain
// will do. With dt ~ h^2 the error is a series in h^2, of which two terms are extrapolated away.
BOOST_AUTO_TEST_CASE(steepest_slope_of_viscous_burgers) {
  const Experiment steepening{.equation = "u_t + dx(u^2/2) = mu*u_xx",
                              .parameters = {{"mu", "0.01/pi"}},
                              .t_end = "1.6037/pi",
                              .initial = "-sin(pi*x)",
                              .method = {.scheme = "ftcs"},
                              .dt = "1.6037/pi*h^2*250"};
  std::vector<double> slopes;
  for (const std::size_t n : {1000U, 2000U, 4000U}) {
    const Run run = steepening.run(n);
    slopes.push_back(run.u[1] / run.x[1]);
  }
  matches((64 * slopes[2] - 20 * slopes[1] + slopes[0]) / 45, -152.00516);
}

BOOST_AUTO_TEST_SUITE_END()
