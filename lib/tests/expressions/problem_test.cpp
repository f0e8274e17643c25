#include "fdverify/problem.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "fdverify/error.hpp"
#include "fdverify/method.hpp"

using namespace fdverify;

BOOST_AUTO_TEST_SUITE(problems)

ProblemText rod() {
  return {.equations = {"u_t = a*u_xx"},
          .parameters = {{"a", "2"}},
          .space = {{"0", "1"}},
          .time = {{"0", "0.1"}},
          .exact = {{"", "sin(2*pi*x)*exp(10*t)"}},
          .boundary = {{"all", {"dirichlet"}}}};
}

/// "key: message", from posing the problem and asking for the scheme.
std::string refusal(const ProblemText& text, const Method& method = {.scheme = "btcs"}) {
  try {
    make_solver(method, pose(text).problem);
  } catch (const InputError& error) {
    return error.place().key + ": " + describe(error);
  }
  return "accepted";
}

void check_has(const std::string& message, const std::string& part) {
  BOOST_TEST(message.find(part) != std::string::npos, message << " lacks: " << part);
}

BOOST_AUTO_TEST_CASE(the_source_is_readable) {
  BOOST_TEST(to_string(pose(rod()).problem.equations[0].source) ==
             "(10 + 4*a*pi^2)*sin(2*pi*x)*exp(10*t)");
}

BOOST_AUTO_TEST_CASE(a_true_solution_has_no_source_but_a_narrow_bump_has_one) {
  ProblemText text = rod();
  text.exact = {{"", "exp(-x^2/(4*a*(t + 1)))/sqrt(t + 1)"}};
  BOOST_TEST(to_string(pose(text).problem.equations[0].source) == "0");
  text.exact[0].second += " + exp(-((x - 0.3)/0.0005)^2)";
  BOOST_TEST(evaluate(pose(text).problem.equations[0].source, {{"x", 0.3}, {"t", 0.0}}) ==
                 2 * 2 / (0.0005 * 0.0005),
             boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(coefficients_inside_a_derivative_are_differentiated,
                     *boost::unit_test::tolerance(1e-14)) {
  const Problem problem = pose({.equations = {"-dx(k*u_x) = 0"},
                                .parameters = {{"k", "b + x"}, {"b", "1"}},
                                .space = {{"0", "2*b"}},
                                .exact = {{"", "x^3"}},
                                .boundary = {{"left", {"neumann"}}, {"right", {"k*u_x + 2*u"}}}})
                              .problem;
  BOOST_TEST(evaluate(problem.equations[0].source, {{"x", 0.5}}) == -(6 * 0.5 + 9 * 0.25));
  const Condition& right = problem.condition(1);
  BOOST_CHECK(right.kind == BoundaryKind::robin);
  BOOST_TEST(evaluate(right.beta) == 3.0);
  BOOST_TEST(evaluate(right.value) == 3.0 * 12 + 2 * 8);
}

BOOST_AUTO_TEST_CASE(a_written_condition_is_scaled) {
  ProblemText text = rod();
  text.boundary["right"] = {"-2*u_x + 1 = t"};
  const Condition right = pose(text).problem.condition(1);
  BOOST_CHECK(right.kind == BoundaryKind::neumann);
  BOOST_TEST(evaluate(right.value, {{"t", 5.0}}) == -2);
}

BOOST_AUTO_TEST_CASE(bad_problems_name_their_key) {
  const auto changed = [](auto change) {
    ProblemText text = rod();
    change(text);
    return refusal(text);
  };
  check_has(changed([](auto& t) { t.boundary = {{"left", {"dirichlet"}}}; }),
            "problem.boundary: the right boundary is missing");
  check_has(changed([](auto& t) { t.boundary = {}; }), "the boundary is missing");
  check_has(changed([](auto& t) { t.boundary["left"] = {"periodic"}; }), "both be periodic");
  check_has(changed([](auto& t) { t.boundary["left"] = {"neuman"}; }), "did you mean 'neumann'?");
  check_has(changed([](auto& t) { t.boundary["left"] = {"u^2 = 1"}; }), "must be linear");
  check_has(changed([](auto& t) { t.equations = {"u_t = u_yy"}; }), "no range of y");
  check_has(changed([](auto& t) { t.space = {{"1", "0"}}; }), "problem.x: ");
  check_has(changed([](auto& t) { t.parameters["t"] = "1"; }), "is taken");
  check_has(changed([](auto& t) { t.parameters = {{"a", "b"}, {"b", "a"}}; }),
            "problem.parameters.a: ");
}

BOOST_AUTO_TEST_CASE(schemes_are_found_by_any_usual_name_and_refuse_what_they_cannot_do) {
  for (const char* name : {"CN", "Crank-Nicholson", "crank_nicolson", "Crank–Nicolson"}) {
    BOOST_TEST(refusal(rod(), {.scheme = name}) == "accepted");
  }
  check_has(refusal(rod(), {.scheme = "crank-nikolson"}), "did you mean 'crank-nicolson'?");
  const std::string message = refusal(rod(), {.scheme = "lax-friedrichs"});
  check_has(message, "u_xx");
  check_has(message, "dufort-frankel");
  check_has(refusal(rod(), {.scheme = "ftcs", .options = {{"closur", "ghost"}}}),
            "did you mean 'closure'?");
}

BOOST_AUTO_TEST_CASE(nodes_and_times_land_exactly) {
  BOOST_TEST(grid_nodes({-5, 5}, 2250)[2025] == 4.0);
  BOOST_TEST(grid_nodes({0, 1}, 8, true).size() == 8U);
  const Problem problem = pose(rod()).problem;
  BOOST_TEST(resolution_with_dt(problem, 10, 0.4 * 0.1 * 0.1).steps == 25U);
  BOOST_TEST(resolution_with_dt(problem, 10, 0.03).steps == 4U);
  BOOST_TEST(time_at({0.1, 0.7}, 7, 7) == 0.7);
  BOOST_CHECK_THROW(resolution_with_dt(problem, 10, 0), InputError);
  BOOST_CHECK_THROW(resolution_with_dt(problem, 1, 0.1), InputError);
  BOOST_CHECK_THROW(grid_nodes({0, 1}, 8, false, pow(variable("s"), 2.0) / 2.0), InputError);
}

BOOST_AUTO_TEST_CASE(weights_integrate_a_bilinear_function_on_a_stretched_grid) {
  const Points points =
      grid_points({.space = {{0, 1}, {1, 3}}}, {.n = 7, .map = pow(variable("s"), 2.0)});
  double integral = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    integral += points.weight(i) * points.coordinate(0, i) * points.coordinate(1, i);
  }
  BOOST_TEST(integral == 2.0, boost::test_tools::tolerance(1e-14));
}

struct LastStep final : Observer {
  std::size_t step = 0;
  [[nodiscard]] std::size_t next_wanted(std::size_t /*step*/) const override { return SIZE_MAX; }
  void observe(const Frame& frame) override { step = frame.step; }
};

std::pair<RunStatus, std::size_t> march(const ProblemText& text, const char* scheme) {
  const Problem problem = pose(text).problem;
  LastStep last;
  const RunSummary run = make_solver({.scheme = scheme}, problem)
                             ->solve(problem, resolution_with_steps(problem, 100, 2000), last);
  return {run.status, last.step};
}

BOOST_AUTO_TEST_CASE(a_blow_up_stops_early_but_true_growth_does_not) {
  const auto [status, step] = march(rod(), "ftcs");  // r = 1
  BOOST_CHECK(status == RunStatus::blew_up);
  BOOST_TEST(step < 200U);

  ProblemText growing = rod();
  growing.exact = {{"", "sin(pi*x)*exp(600*t)"}};  // by a factor of 1e26, driven by the source
  BOOST_CHECK(march(growing, "btcs").first == RunStatus::finished);
  growing.equations = {"u_t = a*u_xx + (600 + a*pi^2)*u"};  // and by the equation itself
  BOOST_CHECK(march(growing, "btcs").first == RunStatus::finished);
}

BOOST_AUTO_TEST_SUITE_END()
