#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/field.hpp"
#include "field/interpolate.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(fields)

namespace tt = boost::test_tools;

Problem unit_box(std::size_t dimension) {
  return {.space = std::vector<Interval>(dimension),
          .boundary = std::vector<std::vector<Condition>>(2 * dimension)};
}

Points random_cloud(std::size_t dimension, std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  Points::Arrays coordinates(dimension, std::vector<double>(count));
  for (auto& axis : coordinates) {
    for (double& x : axis) x = std::generate_canonical<double, 53>(random);
  }
  return Points::scattered(coordinates, std::vector(count, 1.0));
}

double carried_error(const char* text, const Points& from, const Points& to, double order) {
  const Expr e = parse_expression(text);
  return max_abs(blend(1, interpolate(from, sample(e, from), to, order), -1, sample(e, to)));
}

BOOST_AUTO_TEST_CASE(interpolation_is_exact_well_past_the_order) {
  const char* sextic = "x^6 - 2*x^2*y^3 + y^6 + x*y";
  const Points grid = grid_points(
      unit_box(2), {.n = 12, .map = parse_expression("(s + s^2)/2", {.variables = {"s"}})});
  BOOST_TEST(carried_error(sextic, grid, cell_centres(unit_box(2), 49), 4) < 1e-12);
  BOOST_TEST(carried_error(sextic, grid, random_cloud(2, 50, 1), 4) < 1e-12);
  BOOST_TEST(carried_error(sextic, random_cloud(2, 900, 2), random_cloud(2, 50, 3), 4) < 1e-10);
  const char* solid = "x^3*z + y^2*z^2 - x*y*z";
  BOOST_TEST(carried_error(solid, grid_points(unit_box(3), {.n = 8}), cell_centres(unit_box(3), 27),
                           2) < 1e-12);
  BOOST_TEST(carried_error(solid, random_cloud(3, 2000, 4), random_cloud(3, 20, 5), 2) < 1e-10);
}

BOOST_AUTO_TEST_CASE(total_variation_sums_jumps_over_faces) {
  const Points grid = grid_points(unit_box(2), {.n = 10});
  BOOST_TEST(
      total_variation(grid, sample(parse_expression("3*(x > 0.55) + 2*y"), grid), unit_box(2)) == 5,
      tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(the_wavelength_of_a_wave_is_found) {
  const Points line = grid_points(unit_box(1), {.n = 4000});
  BOOST_TEST(wavelength_in_cells(line, sample(parse_expression("sin(2*pi*x*800)"), line)) == 5,
             tt::tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(fronts_are_told_from_slopes_and_wiggles) {
  const Points line = grid_points(unit_box(1), {.n = 400});
  const auto front = [&](const char* text, double near) {
    return find_front(line.axis(0), sample(parse_expression(text), line), near);
  };
  const char* two = "tanh((x - 0.3013)/0.01) - 0.3*tanh((x - 0.7)/0.002)";
  BOOST_TEST(front(two, 0.4)->position == 0.3013, tt::tolerance(1e-3));
  BOOST_TEST(front(two, 0.6)->position == 0.7, tt::tolerance(1e-3));
  BOOST_TEST(!front("sin(2*pi*x)", 0.5));
  BOOST_TEST(!front("1", 0.5));
  BOOST_TEST(front("(x < 0.8) + 0.2*sin(200*x)*exp(-((x - 0.4)/0.2)^2)", 0.4)->position == 0.8,
             tt::tolerance(5e-3));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
