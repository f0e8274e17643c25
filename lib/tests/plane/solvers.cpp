#include <numbers>
#include <random>

#include "fdverify/internal/parallel.hpp"
#include "linear/box_solver.hpp"
#include "linear/fast/sine_transform.hpp"
#include "numerics/samples.hpp"
#include "plane/runs.hpp"
#include "schemes/plane/elliptic/steady.hpp"

BOOST_AUTO_TEST_SUITE(plane_solvers)
using namespace plane_runs;
using namespace fdverify::plane;

std::vector<double> noise(std::size_t count) {
  std::mt19937 random(7);
  std::vector<double> values(count);
  for (double& value : values) value = std::uniform_real_distribution(-1.0, 1.0)(random);
  return values;
}

std::vector<double> plain_sine_transform(const std::vector<double>& rows, std::size_t n) {
  std::vector<double> sines(2 * n);
  for (std::size_t m = 0; m < 2 * n; ++m) {
    sines[m] = std::sin(std::numbers::pi * static_cast<double>(m) / static_cast<double>(n));
  }
  std::vector<double> out = rows;
  for (std::size_t start = 0; start < rows.size(); start += n + 1) {
    for (std::size_t k = 1; k < n; ++k) {
      out[start + k] = 0;
      for (std::size_t m = 1; m < n; ++m)
        out[start + k] += rows[start + m] * sines[m * k % (2 * n)];
    }
  }
  return out;
}

bool agree(const std::vector<double>& a, const std::vector<double>& b, double allowed) {
  return std::ranges::equal(a, b, [&](double p, double q) { return std::abs(p - q) <= allowed; });
}

BOOST_AUTO_TEST_CASE(the_sine_transform_equals_its_sum_on_every_instruction_set) {
  for (const std::size_t n : {2U, 3U, 4U, 5U, 12U, 49U, 97U, 101U, 202U, 256U, 385U, 509U, 1000U}) {
    const std::vector<double> rows = noise((n % 2 == 0 ? 3 : 19) * (n + 1));
    const std::vector<double> expected = plain_sine_transform(rows, n);
    samples::on_every_target([&] {
      std::vector<double> fast = rows;
      SineTransform(n).apply(fast);
      BOOST_TEST(agree(fast, expected, 1e-15 * static_cast<double>(n)), "n = " << n);
    });
  }
}

BOOST_AUTO_TEST_CASE(the_fast_solver_inverts_its_stencil) {
  for (const std::size_t n : {2U, 3U, 17U, 257U, 258U, 300U}) {
    for (const SeparableStencil& stencil :
         {SeparableStencil{1, 1}, {-3, -0.1, 0, 0.5}, {1, 0.1, 1.1 / 12, -0.01}}) {
      BOOST_TEST_REQUIRE(stencil.definite());
      const std::vector<double> u = noise((n + 1) * (n + 1));
      std::vector<double> values = u;
      for (std::size_t j = 1; j < n; ++j) {
        for (std::size_t i = 1; i < n; ++i) {
          double& f = values[j * (n + 1) + i] = 0;
          for (const int dj : box_offsets) {
            for (const int di : box_offsets) {
              f += stencil.weight(di, dj) *
                   u[wrapped(j, dj, n + 1) * (n + 1) + wrapped(i, di, n + 1)];
            }
          }
        }
      }
      solve_poisson(stencil, n, values);
      BOOST_TEST(agree(values, u, 1e-12), "n = " << n);
    }
  }
}

// The number of cycles, after checking the answer against a known one.
int cycles(const Setup& setup, std::size_t n) {
  const Problem problem = posed(setup).problem;
  const Resolution resolution = level(setup, problem, n);
  const GridProblem steady{problem, resolution};
  const BoxMatrix matrix = steady.differences(linear_terms(steady.equation)).matrix;
  const std::vector<double> u = sample(parse_expression("exp(x)*cos(9*x*y)"), steady.mesh.points());
  std::vector<double> x(u.size());
  matrix.multiply(u, x);
  for (const std::size_t node : steady.walls.fixed_nodes()) x[node] = u[node];
  BoxSolver solver(matrix, steady.mesh.areas(), steady.walls.fixed_nodes());
  solver.solve(x);
  BOOST_TEST(agree(x, u, 1e-9), label(setup));
  return solver.cycles();
}

BOOST_AUTO_TEST_CASE(multigrid_takes_as_few_cycles_on_any_grid) {
  const std::string blocks = "if(sin(9*x)*sin(11*y) > 0, 1000, 1)";
  const std::string checkered = "dx(" + blocks + "*u_x) + dy(" + blocks + "*u_y)";
  for (const Setup& setup :
       std::vector<Setup>{{.equation = "dx(exp(3*x*y)*u_x) + dy((2 + sin(7*x))*u_y)"},
                          {.equation = "u_xx + u_yy", .boundary = mixed_sides},
                          {.equation = "u_xx + u_yy - u", .boundary = all_periodic},
                          {.equation = "1e4*u_xx + u_yy"},
                          {.equation = "u_xx + 1e4*u_yy"},
                          {.equation = "u_xx + 1.5*u_xy + u_yy"},
                          {.equation = "u_xx + u_yy + 20*u_x - 30*x*u_y"},
                          {.equation = "u_xx + u_yy", .map = "s^3"},
                          {.equation = checkered}}) {
    for (const std::size_t n : {33U, 64U, 131U}) {
      const int count = cycles(setup, n);
      BOOST_TEST((count > 0 && count <= 30), label(setup)
                                                 << " took " << count << " cycles at n = " << n);
    }
  }
}

BOOST_AUTO_TEST_CASE(elimination_takes_over_where_multigrid_fails) {
  BOOST_TEST(cycles({.equation = "u_xx + u_yy + 3000*u"}, 40) == 0);
}

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_the_number_of_threads) {
  for (const Setup& setup : std::vector<Setup>{
           {"u_xx + u_yy", "sin(3*x*y)", Setup().boundary, {.scheme = "nine-point"}},
           {"dx(exp(x*y)*u_x) + u_yy", "sin(3*x*y)", mixed_sides, {.scheme = "five-point"}},
           {"u_t = u_xx + u_yy", "sin(3*x*y + t)", mixed_sides, {.scheme = "adi"}, "0.1"}}) {
    std::vector<double> alone;
    with_jobs(1, [&] { alone = Run(setup, 373).u; });
    with_jobs(3, [&] { BOOST_TEST((Run(setup, 373).u == alone), label(setup)); });
  }
}

BOOST_AUTO_TEST_CASE(data_that_are_not_finite_come_through) {
  for (const char* equation : {"u_xx + u_yy", "(1 + x)*u_xx + u_yy"}) {
    const Run run(
        {.equation = equation, .method = {.scheme = "five-point"}, .source = "sqrt(x - 0.3)"}, 8);
    BOOST_TEST(std::isnan(run.u[run.u.size() / 2]));
  }
}

BOOST_AUTO_TEST_SUITE_END()
