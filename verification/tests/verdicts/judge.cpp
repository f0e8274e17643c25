#include "order/judge.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <functional>
#include <random>

#include "order/fit.hpp"
#include "order/table_order.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(judging_tables)

namespace tt = boost::test_tools;

std::vector<Sample> table(const std::vector<double>& errors) {
  std::vector<Sample> samples;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const std::size_t n = std::size_t{10} << i;
    samples.push_back({.spacing = 1.0 / static_cast<double>(n), .error = errors[i], .n = n});
  }
  return samples;
}

std::vector<Sample> law(const std::function<double(double)>& error, std::size_t levels = 5) {
  std::vector<Sample> samples = table(std::vector(levels, 0.0));
  for (Sample& sample : samples) sample.error = std::abs(error(sample.spacing));
  return samples;
}

std::vector<Sample> with_orders(const std::vector<double>& orders) {
  std::vector errors{0.1};
  for (const double order : orders) errors.push_back(errors.back() * std::exp2(-order));
  return table(errors);
}

std::string outcome(const std::vector<Sample>& samples, const OrderClaim& claim = {.order = 2}) {
  const Judgement judgement = judge_order(samples, claim);
  return to_string(judgement.verdict) +
         (judgement.causes.empty() ? "" : " " + to_string(judgement.causes[0].kind));
}

BOOST_AUTO_TEST_CASE(orders_come_from_the_actual_spacings) {
  std::vector<Sample> samples;
  for (const double h : {0.1, 0.07, 0.02, 0.017}) samples.push_back({h, 3 * h * h * h});
  const Judgement judgement = judge_order(samples, {.order = 3});
  BOOST_TEST((judgement.verdict == Verdict::pass));
  BOOST_TEST(judgement.order == 3, tt::tolerance(1e-12));
  BOOST_TEST(judgement.fitted_order == 3, tt::tolerance(1e-12));
}

// log2 of the errors is 0, -2, -5 at log2(h) = 0, -1, -2: slope 5/2, residuals -1/6, 1/3, -1/6, so
// the standard error is sqrt(1/12), and t with one degree of freedom is tan(0.475*pi).
BOOST_AUTO_TEST_CASE(the_interval_is_students) {
  const FittedOrder fit = fit_order(table({1, 0.25, 0.03125}));
  BOOST_TEST(fit.order == 2.5, tt::tolerance(1e-12));
  BOOST_TEST(fit.high - fit.order == 12.7062047 * std::sqrt(1.0 / 12), tt::tolerance(1e-7));
  BOOST_TEST(fit.low + fit.high == 5.0, tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(differences_give_the_order_at_uneven_ratios) {
  const auto u = [](double h) { return std::pow(h, 1.5); };
  BOOST_TEST(order_of_differences(1, 0.8, 0.3, (u(1) - u(0.8)) / (u(0.8) - u(0.3))) == 1.5,
             tt::tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(the_verdict_has_two_sides) {
  BOOST_TEST(outcome(with_orders({1, 1, 1})) == "fail");
  BOOST_TEST(outcome(with_orders({3, 3, 3})) == "fail too-high");
  BOOST_TEST(outcome(with_orders({3, 3, 3}), {.order = 2, .at_least = true}) == "pass");
  BOOST_TEST(outcome(with_orders({1, 1, 1}), {.order = 2, .at_least = true}) == "fail");
  BOOST_TEST(outcome(with_orders({5.5, 5.5, 5.5}), {.order = 10}) == "fail");
}

BOOST_AUTO_TEST_CASE(degenerate_tables_never_pass) {
  for (const OrderClaim& claim :
       {OrderClaim{}, OrderClaim{.order = 2}, OrderClaim{.order = 2, .at_least = true}}) {
    BOOST_TEST(outcome(table({1e-2, 2.5e-3, NAN}), claim) == "fail non-finite");
    BOOST_TEST(outcome(table({INFINITY, 1e-2, 2.5e-3, 6.25e-4}), claim) == "fail non-finite");
    BOOST_TEST(outcome(table({0, 0, 0}), claim) == "inconclusive exact");
    BOOST_TEST(outcome(table({1.6e-15, 4e-16, 1e-16}), claim) == "inconclusive exact");
    BOOST_TEST(outcome(table({1e-2, 2.5e-3, 6.25e-4, 0}), claim) == "inconclusive exact");
    BOOST_TEST(outcome(table({1e-2, 2.5e-3}), claim) == "inconclusive pre-asymptotic");
    BOOST_TEST(outcome(table({}), claim) == "inconclusive pre-asymptotic");
    BOOST_TEST(outcome(table({1e-2, 1e-2, 1e-2}), claim) == "fail not-refined");
    BOOST_TEST(outcome({{0.1, 1e-2}, {0.1, 2.5e-3}, {0.05, 6e-4}}, claim) == "fail not-refined");
    BOOST_TEST(outcome(table({1e-2, 2.5e-3, 1e3}), claim) == "fail unstable");
  }
  BOOST_TEST(outcome(with_orders({2, 2, 76})) != "pass round-off");
}

BOOST_AUTO_TEST_CASE(an_order_on_its_way_is_inconclusive_and_one_that_cannot_arrive_fails) {
  BOOST_TEST(outcome(with_orders({1.0, 1.5, 1.75})) == "inconclusive pre-asymptotic");
  BOOST_TEST(outcome(with_orders({3.2, 2.6, 2.3})) == "inconclusive pre-asymptotic");
  BOOST_TEST(outcome(with_orders({0.1, 0.2, 0.5})) == "inconclusive pre-asymptotic");
  BOOST_TEST(outcome(with_orders({0.8, 0.9, 0.95})) == "fail");
  BOOST_TEST(outcome(with_orders({1.22, 1.17, 1.09, 1.05})) == "fail");
  BOOST_TEST(outcome(with_orders({1.99, 1.96, 1.87})) == "inconclusive");
  BOOST_TEST(outcome(with_orders({2.1, 2.6, 1.9})) == "inconclusive");
  BOOST_TEST(outcome(with_orders({-2.4, 3.4, -2.5, 1.8})) == "fail inconsistent");
}

BOOST_AUTO_TEST_CASE(a_low_claim_has_a_small_tolerance_and_a_falling_order_has_not_settled) {
  const OrderClaim half{.order = 0.5, .at_least = true};
  BOOST_TEST(outcome(with_orders({0.59, 0.61, 0.62, 0.62}), half) == "pass");
  BOOST_TEST(outcome(with_orders({0.46, 0.47, 0.48}), half) == "pass");
  BOOST_TEST(outcome(with_orders({0.38, 0.38, 0.38}), half) == "fail");
  BOOST_TEST(outcome(with_orders({0.59, 0.61, 0.52, 0.39}), half) != "pass");
  BOOST_TEST(outcome(with_orders({1, 0.9, 0.7, 0.5}), half) != "pass");
}

BOOST_AUTO_TEST_CASE(leaving_out_coarse_levels_rescues_no_larger_error) {
  BOOST_TEST(outcome(table({0.3, 1.6e9, 4e8, 1e8})) == "fail unstable");
  BOOST_TEST(outcome(table({1e-17, 1.6, 0.4, 0.1})) == "inconclusive");
  BOOST_TEST(outcome(table({0.3, 1.6, 0.4, 0.1})) == "pass");
}

BOOST_AUTO_TEST_CASE(series_that_scatter_alike_are_judged_by_their_fits) {
  const auto scatter = [](const std::vector<std::vector<double>>& rows) {
    std::vector<TableSeries> all(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (const Sample& level : with_orders(rows[i]))
        all[i].points.push_back({.spacing = level.spacing, .value = level.error});
    }
    return scatter_about(all, "", 2);
  };
  const std::vector dip{2.25, 2.2, 1.55};
  BOOST_TEST(scatter({dip, {1.8, 2.1, 1.9}, {1.9, 1.8, 2.2}}));
  BOOST_TEST(!scatter({dip, dip, dip, dip}));
  BOOST_TEST(outcome(with_orders(dip)) == "inconclusive");
  BOOST_TEST(outcome(with_orders(dip), {.order = 2, .scatters = true}) == "pass");
  BOOST_TEST(outcome(with_orders({2, 1.9, 1.5}), {.order = 2, .scatters = true}) == "fail");
}

// Tables whose orders lie about p, from settled to wild.
std::vector<double> random_orders(std::mt19937& random, double p) {
  std::normal_distribution<double> miss(0, std::exp2(-static_cast<double>(random() % 5)));
  std::vector<double> orders(2 + random() % 4);
  for (double& order : orders) order = p + std::min(p, 1.0) * miss(random);
  return orders;
}

BOOST_AUTO_TEST_CASE(a_finest_order_nearer_the_claim_is_never_judged_worse) {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> share(-1, 1);
  int passes = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const OrderClaim claim{.order = std::array{0.5, 1.0, 2.0, 4.0}[random() % 4]};
    std::vector<double> orders = random_orders(random, *claim.order);
    if (outcome(with_orders(orders), claim) != "pass") continue;
    ++passes;
    orders.back() = std::lerp(*claim.order, orders.back(), share(random));
    BOOST_TEST(outcome(with_orders(orders), claim) == "pass", "trial " << trial);
  }
  BOOST_TEST(passes > 1000);
}

BOOST_AUTO_TEST_CASE(scaling_the_errors_or_the_spacings_changes_nothing) {
  std::mt19937 random(12);
  for (int trial = 0; trial < 1000; ++trial) {
    const std::vector<Sample> samples = with_orders(random_orders(random, 2));
    std::vector<Sample> scaled = samples;
    for (Sample& sample : scaled) {
      sample = {sample.spacing * std::exp2(trial % 41 - 20),
                sample.error * std::exp2(trial % 37 - 12)};
    }
    BOOST_TEST(outcome(scaled) == outcome(samples), "trial " << trial);
  }
}

// Each error is off by a random factor of about 15%. As in a study, a doubt gets one more level,
// and then nine in ten must pass.
BOOST_AUTO_TEST_CASE(scatter_that_is_expected_neither_fails_an_order_nor_passes_a_lower_one) {
  std::mt19937 random(13);
  std::lognormal_distribution<double> factor(0, 0.15);
  const OrderClaim claim{.order = 2, .rough = true};
  int passes = 0;
  for (int trial = 0; trial < 400; ++trial) {
    auto samples = law([&](double h) { return h * h * factor(random); }, 6);
    std::string sound = outcome({samples.begin(), samples.end() - 1}, claim);
    if (sound.starts_with("inconclusive")) sound = outcome(samples, claim);
    passes += sound == "pass" ? 1 : 0;
    BOOST_TEST(!sound.starts_with("fail"));
    BOOST_TEST(outcome(law([&](double h) { return h * factor(random); }), claim) != "pass");
  }
  BOOST_TEST(passes >= 360);
}

BOOST_AUTO_TEST_CASE(coarse_levels_are_left_out_with_a_reason) {
  const Judgement judgement = judge_order(with_orders({0.2, 4.5, 1.9, 1.98, 2}), {.order = 2});
  BOOST_TEST((judgement.verdict == Verdict::pass));
  BOOST_TEST(judgement.levels[1].note == "pre-asymptotic");
  BOOST_TEST(!judgement.levels[1].used);
  BOOST_TEST(judgement.levels[2].used);
}

BOOST_AUTO_TEST_CASE(only_round_off_or_a_declared_floor_excuses_a_plateau) {
  const auto floored = [](double floor) {
    return law([=](double h) { return 1e-4 * std::pow(h, 4) + floor; }, 9);
  };
  BOOST_TEST(outcome(floored(1e-14), {.order = 4}) == "pass round-off");
  const auto high = law([](double h) { return std::pow(h, 4) + 1e-9; }, 8);
  BOOST_TEST(outcome(high, {.order = 4}) == "fail inconsistent");
  BOOST_TEST(outcome(high, {.order = 4, .floor = 2e-9}) == "pass round-off");
  BOOST_TEST(outcome(law([](double h) { return h + 1e-9; }), {.order = 4, .floor = 2e-9}) ==
             "fail");
}

// Once a term of lower order and either sign rivals the claimed one, the orders wander, and some
// pair may land on 2.
BOOST_AUTO_TEST_CASE(an_error_of_lower_order_that_has_taken_over_never_passes) {
  for (const double order : {0.0, 1.0}) {
    for (double size = 0.3; size < 100; size *= 1.02) {
      for (const double sign : {-1.0, 1.0}) {
        const auto samples = law(
            [=](double h) { return h * h + sign * size * std::pow(160 * h, order) / (160 * 160); });
        BOOST_TEST(!outcome(samples).starts_with("pass"),
                   "order " << order << ", size " << sign * size);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_true_series_never_fails) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> coefficient(-4, 4);
  for (int trial = 0; trial < 2000; ++trial) {
    const double p = 1 + trial % 4;
    const double b = coefficient(random);
    const double c = 5 * coefficient(random);
    const auto samples = law([=](double h) { return std::pow(h, p) * (1 + b * h + c * h * h); });
    BOOST_TEST(outcome(samples, {.order = p}) == "pass", p << " " << b << " " << c);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
