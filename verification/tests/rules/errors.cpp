#include <boost/test/unit_test.hpp>

#include "said.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(rules_on_errors)

// Four levels that claim order 2, of which the finest pair has this one.
Evidence of_order(double order, Verdict verdict) {
  Evidence evidence{.claim = {.order = 2}, .runs = 4, .time = Interval{0, 1}, .order = order};
  evidence.table.verdict = verdict;
  evidence.table.order = order;
  evidence.table.levels.assign(4, {order});
  evidence.growth = ErrorGrowth{{{1, 4, 0}, {0.5, 1, 0}}};
  evidence.defect = ErrorPart{.order = order, .size = 1, .steady = true};
  return evidence;
}

const Evidence good = of_order(2, Verdict::pass);
const Evidence low = of_order(1, Verdict::fail);
const Evidence stalled = of_order(0, Verdict::fail);

BOOST_AUTO_TEST_CASE(no_rule_speaks_of_a_sound_solver) {
  for (const auto& rule : error_rules()) BOOST_TEST(said(rule.name, good) == "nothing", rule.name);
}

BOOST_AUTO_TEST_CASE(growing_ripple_must_be_borne_out) {
  Ripple ripple{.finest = 1e-8, .before = 1e-15, .round_off = 1e-13};
  BOOST_TEST(said("growing-ripple", with(good, &Evidence::ripple, ripple)) == "nothing");
  ripple.next_level = GrowthSite{};
  BOOST_TEST(said("growing-ripple", with(good, &Evidence::ripple, ripple)) == "fail unstable");
}

BOOST_AUTO_TEST_CASE(growing_error_needs_short_waves) {
  ErrorGrowth growth{{{1, 1, 0}, {0.5, 2, 0}}, 40, {.wavelength = 2}};
  BOOST_TEST(said("growing-error", with(low, &Evidence::growth, growth)) == "fail unstable");
  growth.site.wavelength = 50;
  BOOST_TEST(said("growing-error", with(low, &Evidence::growth, growth)) == "nothing");
}

BOOST_AUTO_TEST_CASE(a_front_must_close_in) {
  Evidence shock =
      with(with(good, &Evidence::roughness, Roughness::jump), &Evidence::front_sets_error, true);
  for (const char* name : {"misplaced-front", "front-speed"}) {
    shock.front = FrontOffset{
        .offset = 0.05, .width = 0.02, .cell = 0.01, .coarser_offset = 0.05, .ratio = 0.25};
    BOOST_TEST(said(name, shock) == "fail shock-speed");
    shock.front = with(**shock.front, &FrontOffset::coarser_offset, 0.2);
    BOOST_TEST(said(name, shock) == "nothing");
  }
  shock.front = FrontOffset{
      .offset = 0.02, .width = 0.02, .cell = 0.01, .coarser_offset = 0.02, .ratio = 0.5};
  BOOST_TEST(said("misplaced-front", shock) == "inconclusive pre-asymptotic");
}

BOOST_AUTO_TEST_CASE(lower_term_fails_only_once_confirmed) {
  BOOST_TEST(said("lower-term", with(good, &Evidence::lower_term, LowerTerm{})) == "fail");
  BOOST_TEST(said("lower-term", with(good, &Evidence::lower_term, LowerTerm{.confirmed = false})) ==
             "inconclusive pre-asymptotic");
}

BOOST_AUTO_TEST_CASE(a_step_behind_a_good_order) {
  const auto seen = [](const StepOffset& offset) {
    return with(good, &Evidence::step_offsets, std::vector{offset});
  };
  const StepFit step{"", 1.1, 0.9};
  BOOST_TEST(said("late-wall", seen({.wall_misfit = 0.001})) == "fail time");
  BOOST_TEST(said("late-wall", seen({.interior = step, .wall_misfit = 0.001})) ==
             "fail final-time");
  BOOST_TEST(said("step-within-order", seen({.interior = step, .time_misfit = 0.001})) ==
             "fail final-time");
  BOOST_TEST(said("step-within-order",
                  seen({.interior = step, .likeness_to_solution = 1, .time_misfit = 0.001})) ==
             "nothing");
}

BOOST_AUTO_TEST_CASE(an_error_of_one_step) {
  BOOST_TEST(said("stray-step", with(low, &Evidence::outliers,
                                     std::vector{StepFit{"", 1.01, 1}})) == "fail final-time");
  BOOST_TEST(said("step-as-defect", with(low, &Evidence::defect_as_step, StepFit{"", -1, 1})) ==
             "fail final-time");
  BOOST_TEST(said("step-as-defect", with(low, &Evidence::defect_as_step, StepFit{"", -0.5, 1})) ==
             "nothing");
}

BOOST_AUTO_TEST_CASE(an_error_that_stands_somewhere_is_not_the_jumps_doing) {
  BOOST_TEST(said("standing-error", with(good, &Evidence::standing_error, ErrorPart{})) == "fail");
  Evidence shock = with(with(low, &Evidence::roughness, Roughness::jump), &Evidence::orders_by_norm,
                        Errors{0, 0.5, 0.3});
  BOOST_TEST(said("rough-solution", shock) == "fail discontinuity");
  BOOST_TEST(said("rough-solution", with(shock, &Evidence::standing_error, ErrorPart{})) ==
             "nothing");
}

BOOST_AUTO_TEST_CASE(uneven_final_time_needs_an_order_that_recovers) {
  const TimeScatter late{.recovery = 2, .shifts = {0.01, 0.004}};
  BOOST_TEST(said("uneven-final-time", with(low, &Evidence::time_scatter, late)) ==
             "fail final-time");
  BOOST_TEST(said("uneven-final-time", with(low, &Evidence::time_scatter,
                                            with(late, &TimeScatter::recovery, 0))) == "nothing");
}

BOOST_AUTO_TEST_CASE(a_lagged_source_is_not_a_missing_step) {
  Evidence early = with(with(low, &Evidence::time_share, TimeShare{1, "", {"", -1, 1}}),
                        &Evidence::data_keep_time, true);
  const auto first_cause = [&] {
    return to_string(combine(error_rules(), early, early.table).causes.at(0).kind);
  };
  BOOST_TEST(first_cause() == "final-time");
  early.drops_a_step = false;
  BOOST_TEST(first_cause() == "time");
}

BOOST_AUTO_TEST_CASE(a_held_spacing_is_no_fault) {
  HeldSpacing held{.holds_h = true, .all_agree = true, .differences = good.table, .change = 0.75};
  BOOST_TEST(said("held-spacing-drift",
                  with(of_order(1.9, Verdict::inconclusive), &Evidence::held, held)) == "pass");
  BOOST_TEST(said("held-spacing-drift", with(low, &Evidence::held, held)) == "nothing");
  BOOST_TEST(said("held-spacing", with(stalled, &Evidence::held, held)) == "inconclusive space");
  BOOST_TEST(said("held-spacing", with(stalled, &Evidence::held,
                                       with(held, &HeldSpacing::change, 0.01))) == "nothing");
  BOOST_TEST(said("held-spacing", with(stalled, &Evidence::held,
                                       with(held, &HeldSpacing::differences, low.table))) ==
             "fail");
}

BOOST_AUTO_TEST_CASE(mixed_terms_shrink_with_h) {
  BOOST_TEST(said("mixed-terms", with(low, &Evidence::mixed_terms, MixedTerms{good.table, 1, 4})) ==
             "pass");
  BOOST_TEST(said("mixed-terms", with(low, &Evidence::mixed_terms, MixedTerms{good.table, 1, 1})) ==
             "nothing");
}

BOOST_AUTO_TEST_CASE(ladders_that_cannot_tell) {
  const std::string early = "inconclusive pre-asymptotic";
  BOOST_TEST(said("short-ladder", with(of_order(2, Verdict::inconclusive), &Evidence::runs, 2U)) ==
             "inconclusive");
  const auto large = [](const ErrorSize& size) {
    return said("unresolved", with(low, &Evidence::error_size, size));
  };
  BOOST_TEST(large({.error = 0.4, .wavelength = 5}) == early);
  BOOST_TEST(large({.error = 0.4, .order_in_l1 = 0.6, .order_before = 0.3, .wavelength = 80}) ==
             early);
  BOOST_TEST(large({.error = 0.4, .order_in_l1 = 0.6, .order_before = -1, .wavelength = 80}) ==
             "nothing");
  BOOST_TEST(said("unresolved",
                  with(low, &Evidence::error_size,
                       ErrorSize{.error = 0.4, .runs_agree = true, .wavelength = 5})) == "nothing");
  BOOST_TEST(said("next-term",
                  with(low, &Evidence::remainder, ErrorPart{.order = 3, .steady = true})) == early);
  BOOST_TEST(said("next-term", with(low, &Evidence::remainder,
                                    ErrorPart{.order = 1, .steady = true})) == "nothing");
  const Evidence dip = with(of_order(1.7, Verdict::inconclusive), &Evidence::remainder,
                            ErrorPart{.order = 3, .steady = true});
  BOOST_TEST(said("minor-unknown", dip) == "nothing");
  BOOST_TEST(said("minor-unknown", with(dip, &Evidence::system_passes, true)) == "pass");
  BOOST_TEST(said("few-steps", with(low, &Evidence::whole_steps, WholeSteps{.order = 2})) == early);
  BOOST_TEST(said("few-steps", with(low, &Evidence::whole_steps, WholeSteps{.order = 1})) ==
             "nothing");
}

BOOST_AUTO_TEST_CASE(capped_grid) {
  const std::array<GridCount, 3> grids{{{"", 21, 1}, {"", 41, 1}, {"", 51, 0.63}}};
  BOOST_TEST(said("capped-grid", with(low, &Evidence::grids, grids)) == "fail not-refined");
}

BOOST_AUTO_TEST_CASE(roughness_explains_only_runs_that_converge) {
  const Evidence kinked = with(low, &Evidence::roughness, Roughness::kink);
  for (const char* name : {"rough-solution", "rough-data"}) {
    BOOST_TEST(said(name, with(kinked, &Evidence::orders_by_norm, Errors{1, 2, 1.5})) ==
               "fail discontinuity");
    BOOST_TEST(said(name, with(kinked, &Evidence::orders_by_norm, Errors{0, 0, 0})) == "nothing");
  }
}

BOOST_AUTO_TEST_CASE(a_low_order_is_of_time_space_or_a_wall) {
  const Evidence in_time = with(low, &Evidence::time_share, TimeShare{1});
  const Evidence in_space = with(low, &Evidence::time_share, TimeShare{0});
  const Evidence at_wall = with(in_space, &Evidence::walls, std::vector{WallResidual{"", 1, 1}});
  BOOST_TEST(said("time-error", in_time) == "fail time");
  BOOST_TEST(said("time-error", in_space) == "nothing");
  BOOST_TEST(said("space-error", in_space) == "fail space");
  BOOST_TEST(said("space-error", in_time) == "nothing");
  BOOST_TEST(said("space-error", at_wall) == "nothing");
  BOOST_TEST(said("wall-error", at_wall) == "fail boundary");
  BOOST_TEST(said("wall-error", with(low, &Evidence::peak, DefectPeak{"", 0, 0.01})) ==
             "fail boundary");
  BOOST_TEST(said("wall-error", with(at_wall, &Evidence::interior_residual, 0.8)) == "nothing");
  BOOST_TEST(said("unexplained", low) == "fail");
}

BOOST_AUTO_TEST_CASE(an_error_that_stands_still) {
  BOOST_TEST(said("wrong-limit", stalled) == "fail inconsistent");
  BOOST_TEST(said("wrong-limit", low) == "nothing");
  const Evidence early = with(stalled, &Evidence::resemblance, Resemblance{.shift = -0.1});
  BOOST_TEST(said("other-time", early) == "fail final-time");
  BOOST_TEST(said("other-time", with(early, &Evidence::change_with_dt, 0.5)) == "nothing");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
