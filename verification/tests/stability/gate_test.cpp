#include "stability/gate.hpp"

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "case/load.hpp"
#include "fdverify/verify.hpp"
#include "model/plan.hpp"
#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(stability_gate)

using namespace fdverify;
using testing::holds;
using Vector = std::vector<double>;

const std::string rod =
    "[problem]\nequation = 'u_t = u_xx'\nx = [0, 1]\nt = [0, 0.1]\ninitial = 'sin(pi*x)'\n";
const std::string cold = rod + "boundary = 'dirichlet'\n";
const std::string cooled = rod + "boundary = { left = 'dirichlet', right = 'u_x + 50*u = 0' }\n";
const std::string pipe_flow =
    "[problem]\nequation = 'u_t + u_x = 0'\nx = [0, 1]\nt = [0, 1]\nexact = 'sin(2*pi*(x - t))'\n";
const std::string ring = pipe_flow + "boundary = 'periodic'\n";

std::string expecting(const std::string& limit, int n = 40) {
  return fmt::format("[refine]\nn = {}\n[expect]\nstability_limit = {}\n", n, limit);
}
std::string scheme(const std::string& name) { return "[method]\nscheme = '" + name + "'\n"; }
void check(const CaseResult& result, Verdict wanted, const std::string& words = {}) {
  BOOST_TEST((result.verdict == wanted && holds(to_string(result), words)), result);
}

Vector sine(std::size_t count, double step) {
  Vector u(count);
  for (std::size_t j = 0; j < count; ++j) u[j] = std::sin(step * static_cast<double>(j));
  return u;
}

/// The theta scheme for the cold rod, by the Thomas algorithm.
Vector theta_rod(const Resolution& level, double weight) {
  Vector u = sine(level.n + 1, std::numbers::pi * level.h);
  const double r = level.dt / (level.h * level.h);
  Vector c(level.n);
  Vector d(level.n);
  u.back() = 0;
  for (std::size_t step = 0; step < level.steps; ++step) {
    for (std::size_t j = 1; j < level.n; ++j) {
      const double pivot = 1 + weight * r * (2 - c[j - 1]);
      c[j] = weight * r / pivot;
      d[j] = (u[j] + (1 - weight) * r * (u[j - 1] - 2 * u[j] + u[j + 1]) + weight * r * d[j - 1]) /
             pivot;
    }
    for (std::size_t j = level.n - 1; j > 0; --j) u[j] = d[j] + c[j] * u[j + 1];
  }
  return u;
}

/// Central differences round the ring, with a share of upwind's dissipation.
Vector around_ring(const Resolution& level, double dissipation) {
  Vector u = sine(level.n, 2 * std::numbers::pi * level.h);
  const double half = level.dt / level.h / 2;
  for (std::size_t step = 0; step < level.steps; ++step) {
    double left = u.back();
    const double first = u.front();
    for (std::size_t j = 0; j < level.n; ++j) {
      const double right = j + 1 < level.n ? u[j + 1] : first;
      const double change = half * (left - right + dissipation * (left - 2 * u[j] + right));
      left = u[j];
      u[j] += change;
    }
  }
  return u;
}

Vector ftcs_cooled(std::size_t n, std::size_t steps, double dt) {
  const double h = 1.0 / static_cast<double>(n);
  Vector u = sine(n + 1, std::numbers::pi * h);
  for (std::size_t step = 0; step < steps; ++step) {
    Vector old = u;
    old.push_back(u[n - 1] - 100 * h * u[n]);
    for (std::size_t j = 1; j <= n; ++j)
      u[j] += dt / (h * h) * (old[j - 1] - 2 * old[j] + old[j + 1]);
  }
  return u;
}

BOOST_AUTO_TEST_CASE(a_wrong_claim_about_a_built_in_scheme_fails) {
  for (const char* limit : {"0.49", "0.51", "5", "0.01", "'always'", "'never'", "{ min = 0.2 }"}) {
    check(verify(cold + scheme("ftcs") + expecting(limit)), Verdict::fail, "r <= 0.5");
  }
  check(verify(cold + scheme("ftcs") + expecting("{ max = 0.51, tolerance = 0.05 }")),
        Verdict::pass);
  check(verify(cold + scheme("btcs") + expecting("0.5")), Verdict::fail, "always stable");
  check(verify(cold + scheme("theta") + "theta = 0.49\n" + expecting("'always'")), Verdict::fail);
  check(verify(ring + scheme("ftcs") + expecting("0.1")), Verdict::fail, "never stable");
  check(verify(ring + scheme("btfs") + expecting("1")), Verdict::fail);
  check(verify(ring + scheme("btfs") + expecting("'never'")), Verdict::fail);
  check(verify(cooled + scheme("ftcs") + expecting("0.5", 20)), Verdict::fail, "r <= 0.27");
}

BOOST_AUTO_TEST_CASE(the_limit_is_found_where_growth_is_hard_to_see) {
  // Every eigenvalue is inside the circle up to courant = 2.
  const std::string open = pipe_flow + "boundary = { left = 'dirichlet', right = 'outflow' }\n";
  check(verify(open + scheme("upwind") + expecting("1")), Verdict::pass);
  // The nonlinear weights cap the growth at a small size.
  check(verify(ring + "[method]\nspace = 'weno5'\ntime = 'ssprk3'\n" + expecting("1.435")),
        Verdict::pass);
  // The solution itself grows.
  check(verify("[problem]\nequation = 'u_t = u_xx + 20*u'\nx = [0, 1]\nt = [0, 0.1]\n"
               "exact = 'sin(pi*x)*exp((20 - pi^2)*t)'\nboundary = 'dirichlet'\n" +
               scheme("ftcs") + expecting("0.5")),
        Verdict::pass);
}

BOOST_AUTO_TEST_CASE(callables_that_ignore_the_problem) {
  const auto theta = [](double weight) {
    return [weight](const Resolution& level) { return theta_rod(level, weight); };
  };
  check(verify(cold + expecting("0.5"), theta(0)), Verdict::pass);
  check(verify(cold + expecting("0.51"), theta(0)), Verdict::fail);
  check(verify(cold + expecting("1"), theta(0.25)), Verdict::pass);
  check(verify(cold + expecting("'always'"), theta(0.5)), Verdict::pass);
  check(verify(cold + expecting("'always'"), theta(0.4)), Verdict::fail);
  const auto flow = [](double dissipation) {
    return [dissipation](const Resolution& level) { return around_ring(level, dissipation); };
  };
  check(verify(ring + expecting("1"), flow(1)), Verdict::pass);
  check(verify(ring + expecting("'never'"), flow(0)), Verdict::pass);
}

BOOST_AUTO_TEST_CASE(a_callable_with_a_robin_wall) {
  const auto obedient = [](const Resolution& level) {
    return ftcs_cooled(level.n, level.steps, level.dt);
  };
  check(verify(cooled + expecting("0.2708", 20), obedient), Verdict::pass);
  const auto fixed_time = [](const Resolution& level) {
    return ftcs_cooled(level.n, level.steps, 0.1 / static_cast<double>(level.steps));
  };
  BOOST_TEST(!verify(cooled + expecting("0.5", 20), fixed_time).passed());
}

BOOST_AUTO_TEST_CASE(no_pass_for_a_solver_that_shows_nothing) {
  const auto own_step = [](Resolution level) {
    level.steps = 100;
    level.dt = 1e-3;
    return theta_rod(level, 1);
  };
  check(verify(cold + expecting("'always'"), own_step), Verdict::inconclusive,
        "whatever time step");
  const auto dies = [](const Resolution&) -> Vector { throw std::runtime_error("no licence"); };
  check(verify(cold + expecting("'never'"), dies), Verdict::fail, "no licence");
}

BOOST_AUTO_TEST_CASE(bad_expectations) {
  for (const char* limit : {"0", "-1", "nan", "'allways'", "true", "{}", "{ min = 2, max = 1 }",
                            "{ maximum = 1 }", "{ max = 1, tolerance = 5 }"}) {
    check(verify(cold + scheme("ftcs") + expecting(limit)), Verdict::error, "stability_limit");
  }
}

BOOST_AUTO_TEST_CASE(an_ordinary_case_is_told_its_bound) {
  const auto told = [](const std::string& text, double dt) {
    const Case study = read_case(parse_case_text(text + "[expect]\norder = 1\n", "bound").at(0));
    return broken_bound(study, {.n = 20, .h = 0.05, .steps = 100, .dt = dt}).value_or("nothing");
  };
  BOOST_TEST(told(cold + scheme("ftcs"), 0.00125) == "nothing");
  BOOST_TEST(told(cold + scheme("btcs"), 10) == "nothing");
  BOOST_TEST(told(cold + scheme("ftcs"), 0.0015) ==
             "At n = 20, dt = 0.0015 gives r = 0.6, but the scheme is stable for r <= 0.5: the "
             "largest safe dt is 0.00125.");
  BOOST_TEST(holds(told(ring + scheme("ftcs"), 0.01), "never stable"));
  BOOST_TEST(holds(told(ring + scheme("btfs"), 0.01), "smallest safe dt is 0.05"));
  BOOST_TEST(holds(told(ring + "[method]\nspace = 'central-2'\ntime = 'rk4'\n", 0.15), "0.141421"));
  BOOST_TEST(told(cooled + scheme("ftcs"), 0.00067) == "nothing");
  for (const double dt : {0.001, 0.002}) {
    BOOST_TEST(holds(told(cooled + scheme("ftcs"), dt),
                     "Robin wall on the right lowers the limit to r <= 0.2708"));
  }
  const std::string decay =
      "[problem]\nequation = 'u_t = u_xx - 400*u'\nx = [0, 1]\nt = [0, 1]\ninitial = 'x'\nboundary "
      "= 'neumann'\n";
  BOOST_TEST(holds(told(decay + scheme("ftcs"), 0.0011), "largest safe dt is 0.001."));
  // At the centre of a sphere u_t = 3*u_xx, and the node beside it does not read the centre.
  const std::string ball =
      "[problem]\nequation = 'x^2*u_t = dx(x^2*u_x)'\nx = [0, 1]\nt = [0, 1]\ninitial = "
      "'x^2'\nboundary = 'neumann'\n";
  BOOST_TEST(holds(told(ball + scheme("ftcs"), 0.001), "lowers the limit to r <= 0.3333"));
  const std::string burgers =
      "[problem]\nequation = 'u_t + dx(u^2/2) = 0'\nx = [0, 1]\nt = [0, 1]\ninitial = 'sin(2*pi*x) "
      "- 3'\n"
      "boundary = 'periodic'\n";
  BOOST_TEST(holds(told(burgers + scheme("upwind"), 0.015), "courant = 1.2, but by frozen"));
  const std::string oblong =
      "[problem]\nequation = 'u_t = u_xx + u_yy'\nx = [0, 1]\ny = [0, 2]\nt = [0, 1]\ninitial = "
      "'x*y'\n"
      "boundary = 'dirichlet'\n";
  BOOST_TEST(told(oblong + scheme("ftcs"), 0.00099) == "nothing");
  BOOST_TEST(holds(told(oblong + scheme("ftcs"), 0.00101), "largest safe dt is 0.001."));
}

BOOST_AUTO_TEST_CASE(an_external_command) {
  const testing::Scratch scratch;
  scratch.write("rod.awk", R"(BEGIN {
    r = 0.1/steps*n*n
    for (j = 1; j < n; j++) u[j] = sin(atan2(0, -1)*j/n)
    for (k = 0; k < steps; k++) {
      left = 0
      for (j = 1; j < n; j++) { old = u[j]; u[j] += r*(left - 2*old + u[j+1]); left = old }
    }
    for (j = 0; j <= n; j++) printf "%.17g %.17g\n", j/n, u[j]
  })");
  scratch.write(
      "rod.toml",
      cold +
          "[method]\ncommand = ['awk', '-v', 'n={n}', '-v', 'steps={steps}', '-f', 'rod.awk']\n" +
          expecting("{ max = 0.5, tolerance = 0.1 }"));
  const testing::Ran right = scratch.run({"run", "rod.toml", "--no-plots"});
  BOOST_TEST(right.code == 0, right.out << right.err);
  BOOST_TEST(
      scratch.run({"run", "rod.toml", "--no-plots", "--set", "expect.stability_limit.max=0.7"})
          .code == 1);
}

BOOST_AUTO_TEST_SUITE_END()
