#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "fdverify/verify.hpp"
#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(odes)

using namespace fdverify;
using testing::holds;

const std::string decay = R"toml(
refine = { steps = [10, 20, 40, 80] }
problem = { equation = "y_t = -y", t = [0, 1], exact = "exp(-t)" }
)toml";

std::string leading_cause(const CaseResult& result) {
  return result.causes.empty() ? "" : result.causes[0].cause;
}

// A step of a Runge-Kutta method multiplies y by the Taylor polynomial of exp(-dt).
BOOST_AUTO_TEST_CASE(the_error_of_rk4_is_that_of_its_polynomial) {
  const CaseResult result = verify(decay + "method.time = 'rk4'\nexpect.order = 4");
  BOOST_TEST_REQUIRE(result.passed(), result);
  const double z = -0.1;
  const double factor = 1 + z + z * z / 2 + z * z * z / 6 + z * z * z * z / 24;
  BOOST_TEST(result.levels[0].errors.max == std::pow(factor, 10) - std::exp(-1.0),
             boost::test_tools::tolerance(1e-7));
  BOOST_TEST(result.refined == "dt");
  BOOST_TEST(result.levels[0].n == 0U);
}

BOOST_AUTO_TEST_CASE(each_integrator_has_its_order_and_no_other) {
  const std::vector<std::string> problems{
      "equation = 'u_t = -u^3', exact = '2 + sin(t)'",
      "equation = 'x_tt + x_t/5 + sin(x) = 0', initial = 1, initial_rate = 0.5",
      "equation = ['(2 + v^2)*u_t + v_tt = v', 'v_tt - u_t = -u'], "
      "exact = { u = 'exp(-t)', v = 'sin(2*t)' }"};
  for (const std::string& problem : problems) {
    for (const auto& [name, order] : {std::pair("euler", 1),
                                      {"backward-euler", 1},
                                      {"trapezoid", 2},
                                      {"bdf2", 2},
                                      {"rk4", 4}}) {
      const auto claiming = [&, method = name](int claim) {
        return verify(
            fmt::format("problem = {{ t = [0, 1], {} }}\nmethod.time = '{}'\nexpect.order = {}",
                        problem, method, claim));
      };
      const CaseResult right = claiming(order);
      BOOST_TEST(right.passed(), problem << ", " << name << right);
      const CaseResult wrong = claiming(order + 1);
      BOOST_TEST((wrong.verdict == Verdict::fail), problem << ", " << name << wrong);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_slip_in_a_callable_gets_its_cause) {
  const auto heun = [](double rate, double weight, std::size_t dropped) {
    return verify(decay + "expect.order = 2", [=](const Resolution& level) {
      double y = 1;
      for (std::size_t k = dropped; k < level.steps; ++k)
        y -= level.dt * rate * ((1 - weight) * y + weight * (y - level.dt * rate * y));
      return std::vector{y};
    });
  };
  BOOST_TEST(heun(1, 0.5, 0).passed());
  BOOST_TEST(leading_cause(heun(1, 0.4, 0)) == "time");
  BOOST_TEST(leading_cause(heun(1.01, 0.5, 0)) == "inconsistent");
  BOOST_TEST(leading_cause(heun(1, 0.5, 1)) == "final-time");
  const auto fixed = [](const Resolution&) { return std::vector{0.37}; };
  BOOST_TEST(leading_cause(verify(decay + "expect.order = 2", fixed)) == "not-refined");
}

BOOST_AUTO_TEST_CASE(a_stiff_equation_needs_an_implicit_method) {
  const std::string stiff = R"toml(
problem = { equation = "u_t = -1e4*u", t = [0, 1], exact = "cos(t)" }
refine.steps = [10, 20, 40, 80]
expect.order = 1
)toml";
  BOOST_TEST(leading_cause(verify(stiff + "method.time = 'euler'")) == "unstable");
  BOOST_TEST(verify(stiff + "method.time = 'backward-euler'").passed());
}

BOOST_AUTO_TEST_CASE(an_invariant_that_drifts_fails) {
  const CaseResult result = verify(R"toml(
problem = { equation = ["q_t = p", "p_t = -q"], t = [0, 4], exact = { q = "cos(t)", p = "-sin(t)" } }
method.time = "rk4"
expect.conservation = "p^2 + q^2"
)toml");
  BOOST_TEST((result.verdict == Verdict::fail), result);
}

BOOST_AUTO_TEST_CASE(a_command_may_print_its_state_in_any_usual_way) {
  for (const char* printing :
       {"print(q, p)", "print(1.0, q, p)", "print(q); print(p)", "print('t p q'); print(1.0, p, q)",
        "print(0, 1, 0); print(1.0, q, p)", "print('%g,%g' % (q, p))"}) {
    const testing::Scratch here;
    here.write("verlet.py", fmt::format(R"(import sys
steps = int(sys.argv[1])
q, p, dt = 1.0, 0.0, 1/steps
for _ in range(steps):
    p -= dt/2*q
    q += dt*p
    p -= dt/2*q
{}
)",
                                        printing));
    here.write("spring.toml", R"toml(
problem = { equation = ["q_t = p", "p_t = -q"], t = [0, 1], exact = { q = "cos(t)", p = "-sin(t)" } }
method.command = ["python3", "-S", "verlet.py", "{steps}"]
refine.dt = [0.25, 0.125, 0.0625, 0.03125]
expect.order = 2
)toml");
    const testing::Ran ran = here.run({"run", "spring.toml", "--no-plots"});
    BOOST_TEST(ran.code == 0, printing << "\n" << ran.out << ran.err);
  }
}

BOOST_AUTO_TEST_CASE(what_needs_space_is_refused) {
  for (const auto& [setting, part] : std::vector<std::pair<std::string, std::string>>{
           {"problem.boundary=dirichlet", "has no boundary"},
           {"problem.equation=y_t = y_xx", "no range of x"},
           {"problem.equation=y_t^2 = y", "not linear in y_t"},
           {"problem.equation=y_ttt = y", "as a system"},
           {"method.space=central-2", "is an ODE"},
           {"refine.n=10", "no grid"},
           {"expect.space_order=2", "needs a space coordinate"}}) {
    const CaseResult result =
        verify(decay + "method.time = 'rk4'\nexpect.order = 4", {.settings = {setting}});
    BOOST_TEST((result.verdict == Verdict::error && holds(result.message, part)), result);
  }
}

BOOST_AUTO_TEST_SUITE_END()
