#include <boost/test/unit_test.hpp>
#include <numbers>

#include "fdverify/error.hpp"
#include "fdverify/operators.hpp"
#include "fdverify/stencil.hpp"
#include "fdverify/tridiagonal.hpp"
#include "kernels/thomas.hpp"
#include "linear/band.hpp"
#include "linear/box_matrix.hpp"
#include "numerics/samples.hpp"

BOOST_AUTO_TEST_SUITE(matrices)

using namespace fdverify;
using samples::distance;
using samples::on_every_target;
using samples::random;
using samples::Values;

constexpr double rounding = 1e-13;

struct Bands {
  Values lower;
  Values diagonal;
  Values upper;
  bool cyclic = false;

  [[nodiscard]] TridiagonalMatrix matrix() const { return {lower, diagonal, upper, cyclic}; }
};

Bands constant_bands(std::size_t n, double lower, double diagonal, double upper, bool cyclic) {
  return {Values(n, lower), Values(n, diagonal), Values(n, upper), cyclic};
}

/// The largest residual of a row, relative to the row's size times the solution's.
double backward_error(const Bands& a, TridiagonalSolver& solver) {
  const std::size_t n = a.diagonal.size();
  const Values b = random(n, 9);
  Values x = b;
  solver.solve(x);
  const double size = distance(x, Values(n));
  Values residual(n);
  for (std::size_t i = 0; i < n; ++i) {
    double sum = a.diagonal[i] * x[i] - b[i];
    if (a.cyclic || i > 0) sum += a.lower[i] * x[(i + n - 1) % n];
    if (a.cyclic || i + 1 < n) sum += a.upper[i] * x[(i + 1) % n];
    residual[i] =
        sum / size / (std::abs(a.lower[i]) + std::abs(a.diagonal[i]) + std::abs(a.upper[i]));
  }
  return distance(residual, Values(n));
}

std::vector<Bands> assorted_matrices(std::size_t n, bool cyclic) {
  return {
      {random(n, 1), random(n, 2, 2, 3), random(n, 3), cyclic},  // dominant
      {random(n, 4), random(n, 5), random(n, 6), cyclic},        // needs pivoting
      constant_bands(n, -1e6, 1 + 2e6, -1e6, cyclic),  // stiff: every segment reaches the next
      constant_bands(n, -2.5, 1, 2.5, cyclic),         // central advection at Courant number 5
      constant_bands(n, -500, 1, 500, cyclic),
      constant_bands(n, -3, 4, 0, cyclic),
  };
}

BOOST_AUTO_TEST_CASE(tridiagonal_solves_are_backward_stable) {
  on_every_target([] {
    for (const std::size_t n : {1U, 2U, 3U, 4U, 5U, 63U, 64U, 65U, 127U, 128U, 129U, 641U, 4099U}) {
      for (const bool cyclic : {false, true}) {
        const std::vector<Bands> all = assorted_matrices(n, cyclic);
        TridiagonalSolver solver(all.back().matrix());
        for (std::size_t k = 0; k < all.size(); ++k) {
          solver.refactor(all[k].matrix());
          BOOST_TEST_INFO(n << " rows, matrix " << k << ", cyclic " << cyclic);
          BOOST_TEST(backward_error(all[k], solver) < rounding);
        }
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(the_partitioned_solve_matches_plain_elimination) {
  on_every_target([] {
    for (const std::size_t n : samples::awkward_sizes) {
      const Bands a{random(n, 1, -1.01, -1), random(n, 2, 2.03, 2.04), random(n, 3, -1.01, -1)};
      Values x = random(n, 4, -0.01, 0.01);
      Values expected = x;
      BandLU plain;
      plain.factor(std::array<std::span<const double>, 3>{a.lower, a.diagonal, a.upper}, false);
      plain.solve(expected);
      fdverify::kernels::ThomasFactors factors;
      BOOST_TEST_REQUIRE(factor_thomas(a.matrix(), factors));
      solve_thomas(factors, x);
      BOOST_TEST(distance(x, expected) < rounding);
    }
  });
}

// Implicit downwind differences at Courant number 1 and 2. The cyclic matrix is well conditioned,
// but without its corners it is singular or nearly so.
BOOST_AUTO_TEST_CASE(a_cyclic_matrix_need_not_be_regular_without_its_corners) {
  for (const double courant : {1.0, 2.0}) {
    const Bands a = constant_bands(2000, 0, 1 - courant, courant, true);
    TridiagonalSolver solver(a.matrix());
    BOOST_TEST(backward_error(a, solver) < rounding);
  }
}

BOOST_AUTO_TEST_CASE(a_singular_matrix_or_a_nan_gives_no_finite_solution) {
  Bands neumann = constant_bands(200, -1, 2, -1, false);
  neumann.diagonal.front() = neumann.diagonal.back() = 1;
  Values x(200, 1.0);
  TridiagonalSolver(neumann.matrix()).solve(x);
  BOOST_TEST(!std::isfinite(x[100]));

  x.assign(200, 1.0);
  x[3] = std::nan("");
  TridiagonalSolver(constant_bands(200, -1, 4, -1, false).matrix()).solve(x);
  BOOST_TEST(std::isnan(x[199]));
}

// Random entries need pivoting, and in the smallest rings several diagonals share an unknown.
BOOST_AUTO_TEST_CASE(bands_of_any_width_are_solved_to_round_off) {
  for (const int n : {1, 2, 3, 4, 7, 50}) {
    for (const int reach : {1, 2, 3}) {
      for (const bool cyclic : {false, true}) {
        const auto size = static_cast<std::size_t>(n);
        BandSolver solver(size, static_cast<std::size_t>(reach));
        solver.clear();
        for (int k = -reach; k <= reach; ++k) {
          std::ranges::copy(random(size, static_cast<unsigned>(10 + k)),
                            solver.diagonal(k).begin());
        }
        solver.factor(cyclic);
        Values x = random(size, 1);
        Values residual = x;
        solver.solve(x);
        for (int k = -reach; k <= reach; ++k) {
          for (int i = 0; i < n; ++i) {
            if (!cyclic && (i + k < 0 || i + k >= n)) continue;
            const auto row = static_cast<std::size_t>(i);
            residual[row] -= solver.diagonal(k)[row] * x[wrapped(row, k, size)];
          }
        }
        BOOST_TEST_INFO(n << " rows, reach " << reach << ", cyclic " << cyclic);
        BOOST_TEST(distance(residual, Values(size)) / distance(x, Values(size)) < rounding);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(mismatched_sizes_are_refused) {
  Values three(3, 1.0);
  Values two(2, 1.0);
  BOOST_CHECK_THROW(TridiagonalSolver({two, three, two}), InputError);
  BOOST_CHECK_THROW(TridiagonalSolver({three, three, three}).solve(two), InputError);
}

BOOST_AUTO_TEST_CASE(weights_match_the_textbook) {
  const auto check = [](int derivative, const Values& points, double at, const Values& expected) {
    BOOST_TEST(distance(stencil_weights(derivative, points, at), expected) < rounding);
  };
  check(1, {-2, -1, 0}, 0, {0.5, -2, 1.5});
  check(2, {-2, -1, 0, 1, 2}, 0, {-1.0 / 12, 4.0 / 3, -2.5, 4.0 / 3, -1.0 / 12});
  check(1, {0, 1, 2, 3, 4}, 0, {-25.0 / 12, 4, -3, 4.0 / 3, -0.25});
  check(0, {0, 1, 2, 3}, 1.5, {-1.0 / 16, 9.0 / 16, 9.0 / 16, -1.0 / 16});
  const double p = 0.3;
  const double q = 1.1;
  check(1, {-p, 0, q}, 0, {-q / (p * (p + q)), (q - p) / (p * q), p / (q * (p + q))});
  check(2, {q, -p, 0}, 0, {2 / (q * (p + q)), 2 / (p * (p + q)), -2 / (p * q)});
}

BOOST_AUTO_TEST_CASE(impossible_stencils_are_refused) {
  BOOST_CHECK_THROW(stencil_weights(2, Values{0, 1}), InputError);
  BOOST_CHECK_THROW(stencil_weights(-1, Values{0, 1}), InputError);
  BOOST_CHECK_THROW(stencil_weights(1, Values{0, 1, 0}), InputError);
  BOOST_CHECK_THROW(stencil_weights(1, Values{0, std::nan("")}), InputError);
}

Values integers(std::size_t count) {
  Values values(count);
  for (std::size_t j = 0; j < count; ++j) values[j] = static_cast<double>(j);
  return values;
}

Values row_of(const DifferenceMatrix& matrix, Eigen::Index row) {
  Values values;
  for (Eigen::Index k = 0; k < matrix.cols(); ++k) values.push_back(matrix.coeff(row, k));
  return values;
}

BOOST_AUTO_TEST_CASE(operators_hold_the_usual_formulas) {
  const auto check = [](const Difference& difference, Eigen::Index row, const Values& expected) {
    BOOST_TEST(distance(row_of(difference_matrix(integers(5), difference), row), expected) <
               rounding);
  };
  check({}, 2, {0, -0.5, 0, 0.5, 0});
  check({}, 0, {-1.5, 2, -0.5, 0, 0});
  check({.derivative = 2}, 1, {1, -2, 1, 0, 0});
  check({.derivative = 2}, 4, {0, -1, 4, -5, 2});
  check({.derivative = 2, .period = 5}, 0, {-2, 1, 0, 0, 1});
  check({.order = 1, .bias = -1}, 2, {0, -1, 1, 0, 0});
  check({.order = 1, .bias = 1, .period = 5}, 4, {1, 0, 0, 0, -1});
  check({.order = 2, .bias = -1}, 2, {0.5, -2, 1.5, 0, 0});
  check({.order = 3, .bias = -1}, 2, {1.0 / 6, -1, 0.5, 1.0 / 3, 0});
  check({.order = 3, .bias = 99}, 1, {0, -11.0 / 6, 3, -1.5, 1.0 / 3});
}

/// The largest error in the derivative of sin(x + 1), on n intervals of [0, 2 pi].
double operator_error(const Difference& difference, Eigen::Index n, double stretch) {
  const Eigen::ArrayXd s = Eigen::ArrayXd::LinSpaced(n + 1, 0, 2 * std::numbers::pi);
  const Eigen::ArrayXd x = (s + stretch * s.sin()).head(difference.period ? n : n + 1);
  const Eigen::VectorXd u = (x + 1).sin();
  const Eigen::VectorXd exact = (x + 1 + difference.derivative * std::numbers::pi / 2).sin();
  const Values nodes(x.begin(), x.end());
  return (difference_matrix(nodes, difference) * u - exact).lpNorm<Eigen::Infinity>();
}

BOOST_AUTO_TEST_CASE(operators_reach_their_order_up_to_the_ends) {
  // The next term of the error is smaller by a few h, and h is 0.1 here.
  constexpr double next_term = 0.25;
  for (int derivative = 1; derivative <= 3; ++derivative) {
    for (int order = 1; order <= 4; ++order) {
      for (const int bias : {-1, 0, 2}) {
        for (const double stretch : {0.0, 0.2}) {
          for (const bool periodic : {false, true}) {
            Difference difference{derivative, order, bias};
            if (periodic) difference.period = 2 * std::numbers::pi;
            BOOST_TEST_INFO(derivative << " " << order << " " << bias << " " << stretch << " "
                                       << periodic);
            BOOST_TEST(std::log2(operator_error(difference, 64, stretch) /
                                 operator_error(difference, 128, stretch)) > order - next_term);
          }
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(operators_act_along_either_axis_of_a_plane) {
  const Values xs{0, 0.3, 1, 1.2};
  const Values ys{0, 1, 1.5, 3, 4};
  Eigen::VectorXd u(20);
  Eigen::VectorXd expected(20);
  Eigen::Index i = 0;
  for (const double y : ys) {
    for (const double x : xs) {
      u[i] = x * x * y * y;
      expected[i++] = 2 * x * y * y + 2 * x * x;
    }
  }
  const Eigen::VectorXd result = along_x(difference_matrix(xs, {}), 5) * u +
                                 along_y(difference_matrix(ys, {.derivative = 2}), 4) * u;
  BOOST_TEST((result - expected).norm() < rounding * expected.norm());
}

BOOST_AUTO_TEST_CASE(impossible_operators_are_refused) {
  BOOST_CHECK_THROW(difference_matrix(integers(3), {.derivative = 2}), InputError);
  BOOST_CHECK_THROW(difference_matrix(integers(5), {.order = 0}), InputError);
  BOOST_CHECK_THROW(difference_matrix(integers(5), {.period = 4}), InputError);
  BOOST_CHECK_THROW(difference_matrix(Values{0, 2, 1}, {}), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
