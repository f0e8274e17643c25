// Cases that must run as they are written.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "case/tree.hpp"
#include "fdverify/verify.hpp"
#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(cases_as_written)

using namespace fdverify;
using testing::holds;

/// Each part is the text of one table.
CaseResult study(const std::string& problem, const std::string& method, double order,
                 const std::string& refine = "") {
  return verify(fmt::format("[problem]\n{}\n[method]\n{}\n[refine]\n{}\n[expect]\norder = {}\n",
                            problem, method, refine, order));
}

void converges(const std::string& problem, const std::string& method, double order,
               const std::string& refine = "") {
  const CaseResult result = study(problem, method, order, refine);
  BOOST_TEST(result.passed(), problem << '\n' << method << '\n' << result);
}

void is_refused(const CaseResult& result, const std::string& words) {
  BOOST_TEST((result.verdict == Verdict::error && holds(result.message, words)), result);
}

std::string on_ring(const std::string& equation, const std::string& end = "1") {
  return fmt::format(
      "equation = '{}'\nx = [0, 1]\nt = [0, '{}']\nexact = 'sin(2*pi*(x - t))'\nboundary = "
      "'periodic'",
      equation, end);
}

BOOST_AUTO_TEST_CASE(the_default_step_shows_the_order_that_the_scheme_has) {
  const std::string flow = on_ring("u_t + u_x = 0");
  const std::string heat = on_ring("u_t = 0.1*u_xx", "0.25");
  converges(on_ring("u_t + u_x = 0", "0.5"), "scheme = 'btcs'", 1);
  converges(heat, "scheme = 'btcs'", 1);
  converges(heat, "scheme = 'btcs'", 2);
  converges(heat, "scheme = 'dufort-frankel'", 2);
  converges(heat, "formula = 'u[j,n+1] - u[j,n] = r*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])'", 2);
  converges(on_ring("u_t + u_x = 0", "0.5"), "scheme = 'btfs'", 1);
  converges(on_ring("u_t = 0.01*u_xx - 900*u"), "scheme = 'ftcs'", 2, "n = [8, 16, 32]");
  // Beam and Warming's scheme is stable up to 2, but exact at the Courant number 1.
  converges(flow,
            "formula = 'u[j,n+1] = u[j,n] - nu/2*(3*u[j,n] - 4*u[j-1,n] + u[j-2,n]) + "
            "nu^2/2*(u[j,n] - 2*u[j-1,n] + u[j-2,n])'",
            2);
  BOOST_TEST(!study(heat, "scheme = 'btcs'", 3).passed());
  BOOST_TEST(!study(heat, "scheme = 'crank-nicolson'", 1).passed());
}

BOOST_AUTO_TEST_CASE(formulas_and_options_may_use_the_textbooks_names) {
  const std::string rod =
      "equation = 'u_t = 2*u_xx'\nx = [0, 1]\nt = [0, 0.05]\nboundary = 'dirichlet'\nexact = "
      "'exp(-18*t)*sin(3*x)'";
  converges(rod, "formula = 'u[i,k+1] = r*u[i-1,k] + (1 - 2*r)*u[i,k] + r*u[i+1,k]'", 2,
            "dt = 'h^2/5'");
  converges(rod, "scheme = 'theta'\ntheta = '1/2 - 1/(12*r)'", 4, "n = [10, 20, 40]\ndt = 'h^2/2'");
  converges(
      "equation = 'u_xx + u_yy = 0'\nx = [0, 1]\ny = [0, 3]\nexact = 'sin(2*x + y)'\nboundary = { "
      "all = 'dirichlet', top = 'neumann' }",
      "formula = '(u[j+1,k] - 2*u[j,k] + u[j-1,k])/dx^2 + (u[j,k+1] - 2*u[j,k] + u[j,k-1])/dy^2 = "
      "f[j,k]'",
      2);
}

BOOST_AUTO_TEST_CASE(the_axis_of_a_cylinder_and_the_centre_of_a_sphere) {
  const std::string ends = "\nx = [0, 1]\nboundary = { left = 'neumann', right = 'dirichlet' }\n";
  const std::string decay = ends + "t = [0, 0.2]\nexact = '2 + cos(2*x)*exp(-t)'";
  for (const std::string equation :
       {"x*u_t = dx(x*u_x)", "u_t = dx(x^2*u_x)/x^2", "u_t = u_xx + u_x/x - u",
        "sin(x)*u_t = dx(sin(x)*u_x)", "x*u_t = dx(x*u*u_x)"}) {
    const std::string problem = fmt::format("equation = '{}'{}", equation, decay);
    converges(problem, "scheme = 'crank-nicolson'", 2);
    converges(problem, "scheme = 'ftcs'", 2, "n = [8, 16, 32]");
  }
  converges("equation = 'x*u_t = dx(x*u_x)'" + decay, "space = 'central-4'\ntime = 'rk4'", 4,
            "n = [16, 32, 64]\ndt = '0.1*h^2'");
  converges("equation = 'u_tt = u_xx + 2/x*u_x'" + decay, "scheme = 'leapfrog'", 2);
  for (const std::string equation : {"u_xx + u_x/x = 0", "dx(x^2*u_x) = 0", "x*u_xx + u_x = 0"}) {
    converges(fmt::format("equation = '{}'{}exact = 'cos(2*x)'", equation, ends),
              "scheme = 'three-point'", 2);
  }
  converges(
      "equation = 'sin(x)*u_t = dx(sin(x)*u_x)'\nx = [0, 'pi']\nt = [0, 0.5]\nexact = "
      "'exp(-2*t)*cos(x)'\nboundary = 'neumann'",
      "scheme = 'crank-nicolson'", 2);
  converges(
      "equation = 'x*u_t = dx(x*u_x) + dy(x*u_y)'\nx = [0, 1]\ny = [0, 1]\nt = [0, 0.2]\n"
      "exact = 'cos(2*x)*exp(y - t)'\nboundary = { all = 'dirichlet', left = 'neumann' }",
      "scheme = 'adi'", 2);
  is_refused(study("equation = 'u_t = u_xx + u_x/x - u/x^2'" + decay, "scheme = 'btcs'", 2),
             "not finite on the left side");
}

BOOST_AUTO_TEST_CASE(fourth_order_equations_on_a_ring) {
  const std::string ring = "\nx = [0, 1]\nboundary = 'periodic'\n";
  for (const std::string equation :
       {"u_xxxx + 5*u = 0", "u_xxxx = 0", "(2 + sin(2*pi*x))*u_xxxx - u_xx = 0"}) {
    converges(fmt::format("equation = '{}'{}exact = '1 + cos(2*pi*x + 1)'", equation, ring),
              "scheme = 'five-point'", 2);
  }
  converges("equation = 'u_xxxx + 2*u_xxyy + u_yyyy = 0'\ny = [0, 1]" + ring +
                "exact = 'cos(2*pi*(x + y))'",
            "scheme = 'thirteen-point'", 2);
  is_refused(study("equation = 'u_xxxx = 1 + sin(2*pi*x)'" + ring, "scheme = 'five-point'", 2),
             "no solution");
}

BOOST_FIXTURE_TEST_CASE(a_command_may_have_any_boundary_condition, testing::Scratch) {
  write("wave.awk",
        R"(BEGIN { for (j = 0; j <= n; j++) printf "%.17g %.17g\n", j/n, sin(j/n - 1) + j/n^3 })");
  const std::string problem =
      "[problem]\nequation = 'u_tt = u_xx'\nx = [0, 1]\nt = [0, 1]\nexact = 'sin(x - t)'\n"
      "boundary = { left = 'dirichlet', right = 'u_t + u_x = 0' }\n[expect]\norder = 2\n[method]\n";
  write("own.toml", problem + "command = ['awk', '-v', 'n={n}', '-f', 'wave.awk']\n");
  const testing::Ran own = run({"run", "own.toml", "--no-plots"});
  BOOST_TEST(own.code == 0, own.out << own.err);
  is_refused(verify(problem + "scheme = 'leapfrog'\n"), "has u_t");
}

BOOST_AUTO_TEST_CASE(a_direct_solver_that_would_fill_the_memory_is_refused_at_once) {
  const std::string plate =
      "equation = 'u_t = u_xx + u_yy'\nx = [0, 1]\ny = [0, 1]\nt = [0, 1]\nexact = 'sin(x + "
      "t)*y^5'\nboundary = 'dirichlet'";
  for (const char* method :
       {"space = 'central-4'\ntime = 'bdf2'", "space = 'compact-4'\ntime = 'trapezoid'",
        "formula = 'u[i,j,n+1] - u[i,j,n] = r*(u[i+1,j,n+1] + u[i-1,j,n+1] + u[i,j+1,n+1] + "
        "u[i,j-1,n+1] - 4*u[i,j,n+1])'"}) {
    is_refused(study(plate, method, 2, "n = [500, 1000]\nsteps = 2"), "--max-memory");
  }
}

BOOST_AUTO_TEST_CASE(valid_toml_is_never_altered) {
  for (const std::string before :
       {"'''it is 'q''''", R"("""a "b""""")", "''", R"("\\")", R"('\')"}) {
    const TomlValue root = parse_toml("words = [" + before + ", 'a–b\u00A0“c”']", "words");
    BOOST_TEST(root.items.at(0).items.at(1).text == "a–b\u00A0“c”");
    const TomlValue pasted = parse_toml("words = [" + before + ", 'a–b', −1]", "words");
    BOOST_TEST(pasted.items.at(0).items.at(1).text == "a–b");
    BOOST_TEST(pasted.items.at(0).items.at(2).number == -1);
  }
}

BOOST_AUTO_TEST_CASE(a_pasted_markdown_fence_is_passed_over) {
  BOOST_TEST(parse_toml("```toml\nn = 3\n```\n", "pasted").items.at(0).number == 3);
}

BOOST_AUTO_TEST_SUITE_END()
