#include <boost/test/unit_test.hpp>
#include <cmath>

#include "said.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(rules_on_runs)

const RunFacts sound{.t = 1, .true_size = 1, .peak = 1, .last_peak = 1, .values = 100};

RunEvidence ending_with(const RunFacts& finest) {
  return {{sound, sound, finest}, Interval{0, 1}, true};
}

BOOST_AUTO_TEST_CASE(no_rule_speaks_of_sound_runs) {
  for (const auto& rule : run_rules()) BOOST_TEST(said(rule.name, ending_with(sound)) == "nothing");
}

BOOST_AUTO_TEST_CASE(dead_run) {
  BOOST_TEST(said("dead-run", ending_with({.status = RunStatus::crashed})) == "fail crash");
  BOOST_TEST(said("dead-run", ending_with({.status = RunStatus::timed_out})) == "fail timeout");
}

BOOST_AUTO_TEST_CASE(blow_up_needs_more_than_size) {
  RunFacts large = with(with(sound, &RunFacts::peak, 5), &RunFacts::last_peak, 5);
  large.site = GrowthSite{.wavelength = 40};
  BOOST_TEST(said("blow-up", ending_with(large)) == "nothing");
  BOOST_TEST(said("blow-up", ending_with(with(large, &RunFacts::site,
                                              GrowthSite{.wavelength = 2}))) == "fail unstable");
  BOOST_TEST(said("blow-up", ending_with(with(large, &RunFacts::peak, 500))) == "fail unstable");
}

BOOST_AUTO_TEST_CASE(non_finite_values_are_an_overflow_if_a_gentler_run_is_spared) {
  RunFacts lost = with(with(sound, &RunFacts::peak, NAN), &RunFacts::non_finite, 100U);
  BOOST_TEST(said("non-finite-values", ending_with(lost)) == "fail non-finite");
  lost.finite_trial = std::string("3 steps");
  BOOST_TEST(said("non-finite-values", ending_with(lost)) == "fail unstable non-finite");
}

BOOST_AUTO_TEST_CASE(a_wild_coarse_level_fails_only_where_stability_is_asked) {
  RunEvidence evidence = ending_with(sound);
  evidence.runs[0].peak = 500;
  BOOST_TEST(said("wild-coarse-level", evidence) == "pass unstable");
  BOOST_TEST(said("blow-up", evidence) == "nothing");
  BOOST_TEST(said("blow-up", with(evidence, &RunEvidence::every_level_counts, true)) ==
             "fail unstable");
}

BOOST_AUTO_TEST_CASE(reported_time) {
  BOOST_TEST(said("reported-time", ending_with(with(sound, &RunFacts::t, 1 + 1e-13))) == "nothing");
  BOOST_TEST(said("reported-time", ending_with(with(sound, &RunFacts::t, 0.999))) ==
             "fail final-time");
}

BOOST_AUTO_TEST_CASE(repeated_solution) {
  BOOST_TEST(said("repeated-solution", ending_with(with(sound, &RunFacts::repeats, true))) ==
             "fail not-refined");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
