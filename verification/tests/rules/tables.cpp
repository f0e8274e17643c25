#include <boost/test/unit_test.hpp>
#include <cmath>

#include "said.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(rules_on_tables)

TableEvidence errors_of(const std::vector<double>& errors) {
  TableEvidence table{.claim = {.order = 2}, .end = errors.size(), .estimate = {2, 2}, .fit = {2}};
  for (const double error : errors) {
    table.samples.push_back({std::exp2(-static_cast<double>(table.samples.size())), error, 1e-13});
  }
  return table;
}

const TableEvidence second_order = errors_of({16, 4, 1});

BOOST_AUTO_TEST_CASE(only_the_order_speaks_of_a_good_table) {
  for (const auto& rule : table_rules()) {
    BOOST_TEST(said(rule.name, second_order) ==
               (rule.name == std::string("observed-order") ? "pass" : "nothing"));
  }
}

BOOST_AUTO_TEST_CASE(tables_without_an_order) {
  BOOST_TEST(said("non-finite-error", errors_of({16, NAN, 1})) == "fail non-finite");
  BOOST_TEST(said("zero-error", errors_of({16, 4, 0})) == "inconclusive exact");
  BOOST_TEST(said("few-levels", errors_of({4, 1})) == "inconclusive pre-asymptotic");
  BOOST_TEST(said("few-levels", with(second_order, &TableEvidence::end, 2U)) ==
             "inconclusive round-off");
  BOOST_TEST(said("reproduced-solution", with(errors_of({1e-16, 2e-16}), &TableEvidence::end,
                                              0U)) == "inconclusive exact");
  TableEvidence stuck = second_order;
  stuck.samples[2].spacing = stuck.samples[1].spacing;
  BOOST_TEST(said("unrefined-spacing", stuck) == "fail not-refined");
}

BOOST_AUTO_TEST_CASE(observed_order_and_its_excuse) {
  const TableEvidence high = with(second_order, &TableEvidence::estimate, OrderEstimate{3, 3});
  BOOST_TEST(said("observed-order", high) == "fail too-high");
  BOOST_TEST(said("jump-in-cell", with(high, &TableEvidence::within_a_cell, true)) == "pass");
}

BOOST_AUTO_TEST_CASE(only_a_steady_approach_is_pre_asymptotic) {
  OrderEstimate open{1.7, 2.1};
  BOOST_TEST(said("observed-order", with(second_order, &TableEvidence::estimate, open)) ==
             "inconclusive");
  open.approaches = true;
  BOOST_TEST(said("observed-order", with(second_order, &TableEvidence::estimate, open)) ==
             "inconclusive pre-asymptotic");
}

BOOST_AUTO_TEST_CASE(fine_levels_must_beat_the_coarse_ones) {
  BOOST_TEST(said("coarse-level-better", errors_of({1e-3, 16, 4, 1})) == "fail unstable");
  BOOST_TEST(said("coarse-level-better", errors_of({0.5, 16, 4, 1})) == "inconclusive");
  BOOST_TEST(said("coarse-level-better", errors_of({2, 16, 4, 1})) == "nothing");
}

BOOST_AUTO_TEST_CASE(unproven_round_off_neither_passes_nor_fails) {
  TableEvidence table = with(errors_of({16, 4, 1, 0.9}), &TableEvidence::single_would_excuse, true);
  table.samples[3].departure = Departure::unproven;
  BOOST_TEST(said("unproven-round-off", table) == "inconclusive round-off");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
