#include <boost/test/unit_test.hpp>

#include "said.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(rules_on_meanings)

Evidence failing(double claim, double order) {
  Evidence evidence{.claim = {.order = claim}, .runs = 4, .order = order};
  evidence.table.verdict = Verdict::fail;
  if (order > claim) evidence.table.causes = {{CauseKind::too_high, "Too high."}};
  evidence.defect = ErrorPart{.order = order, .size = 1, .steady = true};
  return evidence;
}

BOOST_AUTO_TEST_CASE(cell_averages_need_the_size_the_sign_and_the_shape) {
  const auto of = [](double order, const AveragingFit& fit) {
    return said("cell-averages", with(failing(4, order), &Evidence::averaging, fit));
  };
  BOOST_TEST(of(2, {false, 1, 1}) == "fail space");
  BOOST_TEST(of(2, {true, -1, -1}) == "fail space");
  BOOST_TEST(of(2, {false, -1, -1}) == "nothing");
  BOOST_TEST(of(2, {false, 2, 1}) == "nothing");  // the three-point stencil's h^2/12
  BOOST_TEST(of(2, {false, 1, 0.5}) == "nothing");
  BOOST_TEST(of(1, {false, 1, 1}) == "nothing");
}

BOOST_AUTO_TEST_CASE(nodal_superconvergence_keeps_the_verdict) {
  const auto of = [](double order, const NodalValues& nodal) {
    return said("nodal-superconvergence", with(failing(3, order), &Evidence::nodal_values, nodal));
  };
  BOOST_TEST(of(4, {.degree = 2, .interpolant_order = 3.0}) == "fail too-high");
  BOOST_TEST(of(4, {.as_elements = true, .degree = 2}) == "nothing");
  BOOST_TEST(of(2, {.degree = 2, .interpolant_order = 3.0}) == "nothing");
}

BOOST_AUTO_TEST_CASE(low_degree_cells_explain_only_their_own_order) {
  const auto of = [](double claim, double order) {
    return said("low-degree-cells",
                with(failing(claim, order), &Evidence::nodal_values, NodalValues{true, 1, 2}));
  };
  BOOST_TEST(of(3, 2) == "fail space");
  BOOST_TEST(of(3, 1) == "nothing");
  BOOST_TEST(of(2, 1.8) == "nothing");
}

BOOST_AUTO_TEST_CASE(changing_domain) {
  RunEvidence evidence{.runs = std::vector<RunFacts>(2)};
  BOOST_TEST(said("changing-domain", evidence) == "nothing");
  evidence.runs[1].other_domain = std::string("The finer leaves out a part.");
  BOOST_TEST(said("changing-domain", evidence) == "fail crash");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
