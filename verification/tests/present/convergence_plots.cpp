#include "present/convergence_plots.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <sstream>
#include <utility>

BOOST_AUTO_TEST_SUITE(figures)

using namespace fdverify;

/// The max error is h^order exactly.
CaseResult power_law(const std::string& variant, double order) {
  CaseResult result{.name = "rod." + variant, .group = "rod", .expected_order = order};
  for (const double h : {0.1, 0.05, 0.02}) {
    result.levels.push_back({.h = h, .errors = {.max = std::pow(h, order)}, .seconds = 1 / h});
  }
  return result;
}

std::string labels_of(const reports::Figure& figure) {
  std::string labels;
  for (const reports::Curve& series : figure.series) labels += series.label + ';';
  return labels;
}

BOOST_AUTO_TEST_CASE(the_guide_has_the_expected_slope_and_stays_below_the_errors) {
  for (const double expected : {1.0, 2.0, 3.0}) {
    CaseResult result = power_law("a", 2);
    result.expected_order = expected;
    const reports::Curve guide = convergence_figure(result).value().series.back();
    BOOST_TEST(std::log(guide.y[0] / guide.y[1]) / std::log(guide.x[0] / guide.x[1]) == expected,
               boost::test_tools::tolerance(1e-12));
    BOOST_TEST(guide.y[0] < 0.1 * 0.1);
    BOOST_TEST(guide.y[1] < 0.02 * 0.02);
  }
}

BOOST_AUTO_TEST_CASE(a_study_in_time_is_drawn_against_dt) {
  CaseResult result = power_law("a", 2);
  result.refined = "dt";
  for (Level& level : result.levels) level.dt = std::exchange(level.h, 1);
  BOOST_TEST(convergence_figure(result).value().series[0].x == (std::vector{0.1, 0.05, 0.02}));
}

BOOST_AUTO_TEST_CASE(errors_that_have_no_logarithm_give_no_plot) {
  CaseResult result = power_law("a", 2);
  result.levels[0].errors.max = 0;
  result.levels[1].errors.max = HUGE_VAL;
  BOOST_TEST(!convergence_figure(result).has_value());
}

BOOST_AUTO_TEST_CASE(variants_are_drawn_together_without_those_that_blew_up) {
  const CaseResult first = power_law("first", 1);
  const CaseResult second = power_law("second", 2);
  CaseResult wild = power_law("wild", -9);
  wild.causes = {{.cause = "unstable"}};
  const reports::Figure solution{.series = {{"early", {0}, {1}},
                                            {"late", {0}, {2}},
                                            {"exact", {0}, {3}, reports::Style::dashed}}};
  const auto drawn =
      comparison_figures({{&first, &solution}, {&wild, &solution}, {&second, &solution}});
  BOOST_REQUIRE(drawn.size() == 3U);
  BOOST_TEST(labels_of(drawn[0]) == "first;second;slope 1;slope 2;");
  BOOST_TEST(drawn[0].title == "rod (1 unstable, not shown)");
  BOOST_TEST(drawn[1].series.at(0).x == (std::vector<double>{10, 20, 50}));
  BOOST_TEST(labels_of(drawn[2]) == "first;second;");
  BOOST_TEST(drawn[2].series.at(0).y == std::vector{2.0});
}

BOOST_AUTO_TEST_CASE(a_result_prints_its_verdict_table_and_cause) {
  const CaseResult result{
      .name = "rod",
      .verdict = Verdict::fail,
      .message = "order 1.00",
      .norm = "l1",
      .levels = {{.n = 10, .h = 0.1, .errors = {1, 0.5}, .used = false, .note = "coarse"},
                 {.n = 20, .h = 0.05, .errors = {1, 0.25}, .order = 1}},
      .checks = {{"order", Verdict::fail, "order 1.00"}, {"bounds", Verdict::pass, "held"}},
      .causes = {{"time", "One line.\nAnother."}}};
  std::ostringstream out;
  out << result;
  BOOST_TEST(out.str() ==
             "FAIL  rod  order 1.00\n"
             "   n     h   max error    L1 error  order  note\n"
             "  10   0.1  1.0000e+00  5.0000e-01         left out: coarse\n"
             "  20  0.05  1.0000e+00  2.5000e-01   1.00\n"
             "  bounds (pass): held\n"
             "  cause: time. One line.\n"
             "    Another.\n");
}

BOOST_AUTO_TEST_SUITE_END()
