#include <boost/test/unit_test.hpp>

#include "said.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(rules_on_quantities)

QuantityEvidence leaving(const std::vector<double>& remainders, double order = 2) {
  QuantityEvidence evidence{.claim = {.order = 2},
                            .exact = 1,
                            .values = {1.16, 1.04, 1.01},
                            .blamed = CauseKind::space,
                            .remainders = remainders};
  evidence.table.order = order;
  return evidence;
}

BOOST_AUTO_TEST_CASE(no_rule_speaks_of_remainders_that_fall) {
  for (const auto& rule : quantity_rules())
    BOOST_TEST(said(rule.name, leaving({64, 8, 1})) == "nothing", rule.name);
}

BOOST_AUTO_TEST_CASE(unchanging_value) {
  BOOST_TEST(said("unchanging-value", QuantityEvidence{.values = {3, 3, 3}}) == "fail not-refined");
}

BOOST_AUTO_TEST_CASE(an_offset_must_show_three_times_unless_the_order_has_failed) {
  BOOST_TEST(said("hidden-offset", leaving({8, 1.1, 1})) == "inconclusive pre-asymptotic");
  BOOST_TEST(said("hidden-offset", leaving({1.2, 1.1, 1})) == "fail inconsistent");
  BOOST_TEST(said("other-limit", leaving({8, 1.1, 1}, 0)) == "fail inconsistent");
}

BOOST_AUTO_TEST_CASE(a_low_order_may_be_the_next_terms_doing) {
  const QuantityEvidence low = leaving({4, 2, 1}, 1);
  BOOST_TEST(said("low-order", low) == "fail space");
  BOOST_TEST(said("offsetting-term", with(low, &QuantityEvidence::remainder_order, 1)) ==
             "nothing");
  BOOST_TEST(said("offsetting-term", with(low, &QuantityEvidence::remainder_order, 3)) ==
             "inconclusive pre-asymptotic");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
