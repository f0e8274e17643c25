#include "order/gci.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <functional>
#include <random>

#include "reading.hpp"

BOOST_AUTO_TEST_SUITE(gci)

using namespace fdverify;
using boost::test_tools::tolerance;

GridConvergence of_table(const std::string& text, const TableOptions& options = {}) {
  return grid_convergence(read_series(text, options, Sought::quantity).at(0).points, {});
}

GridConvergence of_function(const std::vector<double>& spacings,
                            const std::function<double(double)>& f,
                            std::optional<double> formal = {}) {
  std::vector<SeriesPoint> points;
  points.reserve(spacings.size());
  for (const double h : spacings) points.push_back({.spacing = h, .value = f(h)});
  return grid_convergence(points, formal);
}

BOOST_AUTO_TEST_CASE(celik_2008_table_1) {
  const GridConvergence monotone =
      of_table("cells,length\n18000,6.063\n8000,5.972\n4500,5.863\n", {.dimension = 2});
  BOOST_TEST(to_string(monotone.convergence) == "monotone");
  BOOST_CHECK_SMALL(monotone.order - 1.53, 0.005);
  BOOST_CHECK_SMALL(monotone.extrapolated - 6.1685, 0.00005);
  BOOST_CHECK_SMALL(monotone.index - 0.022, 0.0005);

  const GridConvergence swinging =
      of_table("N;u\n18.000;6,0042\n4.500;5,9624\n980;6,0909\n", {.dimension = 2});
  BOOST_TEST(to_string(swinging.convergence) == "oscillatory");
  BOOST_CHECK_SMALL(swinging.order - 1.51, 0.005);
  BOOST_CHECK_SMALL(swinging.extrapolated - 6.0269, 0.00005);
  BOOST_CHECK_SMALL(swinging.index - 0.005, 0.0005);
}

BOOST_AUTO_TEST_CASE(a_pure_power_is_recovered_at_any_ratios) {
  for (const std::vector<double>& h :
       {std::vector{1.0, 0.7, 0.2}, {4, 2, 1}, {0.9, 0.6, 0.35, 0.25, 0.1}}) {
    for (const double p : {0.8, 2.0, 3.5}) {
      const GridConvergence result =
          of_function(h, [&](double x) { return 50 - 0.3 * std::pow(x, p); }, p);
      BOOST_TEST(to_string(result.convergence) == "monotone");
      BOOST_TEST(result.least_squares == (h.size() > 3));
      BOOST_TEST(result.order == p, tolerance(1e-6));
      BOOST_TEST(result.extrapolated == 50, tolerance(1e-7));
      BOOST_TEST(result.uncertainty == 1.25 * 0.3 * std::pow(h.back(), p), tolerance(1e-3));
    }
  }
}

BOOST_AUTO_TEST_CASE(divergence_is_named_and_not_extrapolated) {
  // With these uneven ratios the changes of log h shrink, though it has no limit.
  for (const std::vector<double>& h : {std::vector{4.0, 2.0, 1.0}, {1, 0.25, 0.2}, {8, 4, 2, 1}}) {
    for (const auto f :
         {+[](double x) { return 1 / x; }, +[](double x) { return std::log(x) - 0.01 / x; }}) {
      const GridConvergence result = of_function(h, f);
      BOOST_TEST(to_string(result.convergence) == "divergent");
      BOOST_TEST((std::isnan(result.extrapolated) && std::isnan(result.index)));
    }
  }
  BOOST_TEST(to_string(of_table("h f\n4 1.0\n2 1.1\n1 0.7\n").convergence) == "divergent");
  BOOST_TEST(to_string(of_table("h f\n8 1\n4 2\n2 2.1\n1 2.3\n").convergence) == "divergent");
  BOOST_TEST(to_string(of_table("h f\n4 1.0\n2 1.1\n1 1.1\n").convergence) == "unchanged");
  testing::check_refused("h,f\n4,1.0\n2,\n1,1.1\n", "line 3 has no value", {}, Sought::quantity);
  BOOST_CHECK_THROW(of_table("h f\n2 1.0\n1 1.1\n"), InputError);
  BOOST_CHECK_THROW(of_table("h f\n4 1.0\n2 nan\n1 1.1\n"), InputError);
}

BOOST_AUTO_TEST_CASE(scatter_widens_the_band_to_hold_the_limit) {
  const GridConvergence result = of_function({1, 0.8, 0.6, 0.5, 0.4, 0.3}, [](double h) {
    return 2 + 0.01 * h * h + 0.004 * std::sin(40 * h);
  });
  BOOST_TEST(to_string(result.convergence) == "oscillatory");
  BOOST_TEST(result.safety_factor >= 3);
  BOOST_TEST(result.uncertainty > std::abs(0.01 * 0.09 + 0.004 * std::sin(12.0)));
}

BOOST_AUTO_TEST_CASE(an_order_far_from_the_formal_one_is_flagged) {
  const auto cubic = [](double h) { return 1 + h * h * h; };
  BOOST_TEST(of_function({0.4, 0.2, 0.1}, cubic, 3).warnings.empty());
  BOOST_TEST(
      testing::holds(of_function({0.4, 0.2, 0.1}, cubic, 2).warnings.at(0), "formal order 2"));
  BOOST_TEST(of_function({0.8, 0.4, 0.2, 0.1}, cubic, 2).safety_factor == 3);
}

BOOST_AUTO_TEST_CASE(an_order_that_cannot_be_relied_on_takes_the_factor_3) {
  // The term in h^4 hides one in h, which a fit at the observed order leaves out.
  const auto hidden = [](double h) { return 3 + 0.2 * h + 30 * std::pow(h, 4); };
  for (const std::vector<double>& h : {std::vector{0.4, 0.2, 0.1, 0.05}, {0.4, 0.2, 0.1}}) {
    const GridConvergence result = of_function(h, hidden);
    BOOST_TEST(result.safety_factor == 3);
    BOOST_TEST(result.uncertainty > hidden(h.back()) - 3);
    BOOST_TEST(testing::holds(result.warnings.back(), "--expect"));
  }
  const GridConvergence cubic = of_function({4, 2, 1}, [](double h) { return h * h * h; }, 2);
  BOOST_TEST(cubic.uncertainty == 3 * (8.0 - 1) / (4 - 1), tolerance(1e-12));
  const GridConvergence slow = of_function({4, 2, 1}, [](double h) { return std::pow(h, 0.2); });
  BOOST_TEST(slow.uncertainty == 3.0, tolerance(1e-9));
  BOOST_TEST(testing::holds(slow.warnings.at(0), "too low"));
}

// Eça and Hoekstra aim at 95 in 100. The functions are a second-order method's, with a further term
// of either sign that may be the larger one on the coarsest grid.
BOOST_AUTO_TEST_CASE(the_interval_holds_a_known_limit) {
  std::mt19937 random(1);
  const auto between = [&](double a, double b) {
    return a + (b - a) * static_cast<double>(random()) / std::mt19937::max();
  };
  for (const std::size_t grids : {3U, 4U, 5U}) {
    int estimates = 0;
    int held = 0;
    for (int trial = 0; trial < 100; ++trial) {
      std::vector<double> h{1};
      while (h.size() < grids) h.push_back(h.back() / between(1.3, 2));
      const double further = between(-0.5, 3);
      const double power = trial % 2 == 0 ? 3 : 4;
      const auto f = [&](double x) { return 7 + x * x + further * std::pow(x, power); };
      const GridConvergence result = of_function(h, f);
      if (result.convergence != Convergence::monotone) continue;
      ++estimates;
      held += std::abs(f(h.back()) - 7) <= result.uncertainty ? 1 : 0;
    }
    BOOST_TEST(estimates >= 95);
    BOOST_TEST(held >= 0.95 * estimates, grids << " grids: " << held << " of " << estimates);
  }
}

BOOST_AUTO_TEST_CASE(the_command) {
  const testing::Scratch scratch;
  scratch.write("drag.txt", "Grid Size     Drag\n\n1.000  0.5100\n2.000  0.5400\n4.000  0.6600\n");
  const testing::Ran ran = scratch.shell(
      "fdverify gci drag.txt --json | python3 -c 'import json, sys; d = json.load(sys.stdin); "
      "print(d[\"convergence\"], *(round(d[k], 6) for k in (\"order\", \"extrapolated\", "
      "\"gci\")))'");
  BOOST_TEST(ran.out == "monotone 2.0 0.5 0.02451\n");  // 1.25*0.01/0.51
  BOOST_TEST(scratch.run({"gci", "drag.txt"}).code == 0);
  BOOST_TEST(scratch.run({"gci", "drag.txt", "--x-kind", "count"}).code == 1);
  scratch.write("two.csv", "h,lift,drag\n4,1.6,0.66\n2,1.4,0.54\n1,1.3,0.51\n");
  BOOST_TEST(testing::holds(scratch.run({"gci", "two.csv"}).err, "--y"));
  BOOST_TEST(
      testing::holds(scratch.run({"gci", "two.csv", "--y", "lift"}).out, "extrapolated  1.2\n"));
}

BOOST_AUTO_TEST_SUITE_END()
