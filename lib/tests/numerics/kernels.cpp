#include <array>
#include <boost/test/unit_test.hpp>
#include <limits>

#include "fdverify/grid.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/parallel.hpp"
#include "kernels/combine.hpp"
#include "numerics/plain.hpp"
#include "numerics/samples.hpp"

BOOST_AUTO_TEST_SUITE(kernels)

using namespace fdverify::kernels;
using samples::awkward_sizes;
using samples::distance;
using samples::on_every_target;
using samples::random;
using samples::Values;

/// Twins differ in the order of a few operations on values of size 1.
constexpr double rounding = 1e-13;
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

const std::array<ThreePointRule, 3> rules{{
    {.lower = 0.45, .centre = 0.3, .upper = 0.25},
    {.kind = ThreePointRule::Kind::burgers_upwind, .lambda = 0.4},
    {.kind = ThreePointRule::Kind::burgers_lax_wendroff, .lambda = 0.1},
}};

/// A wall that depends on the step and on everything that it is shown.
WallRule busy_wall(double phase) {
  return [phase](std::size_t step, const NearWall& near) {
    double value = 0.3 * std::sin(0.1 * static_cast<double>(step) + phase);
    for (std::size_t k = 0; k < NearWall::reach; ++k) {
      value += (0.1 * near.before[k] - 0.07 * near.after[k]) / static_cast<double>(k + 1);
    }
    return value;
  };
}

ThreePointScheme scheme_with(const ThreePointRule& rule, bool walls,
                             std::span<const Values> shapes) {
  ThreePointScheme scheme{.rule = rule};
  if (walls) {
    scheme.left = busy_wall(0);
    scheme.right = busy_wall(1);
  }
  for (const Values& shape : shapes) {
    const auto amplitude = [phase = shape[0]](std::size_t step) {
      return 0.01 * std::cos(static_cast<double>(step) + phase);
    };
    scheme.sources.push_back({shape, amplitude});
  }
  return scheme;
}

Values marched(const ThreePointScheme& scheme, const Values& initial, std::size_t from,
               std::size_t count, std::size_t at_a_time) {
  ThreePointMarch march(scheme, initial);
  for (std::size_t done = 0; done < count; done += at_a_time) {
    march.advance(from + done, std::min(at_a_time, count - done));
  }
  return {march.values().begin(), march.values().end()};
}

void check_march(const ThreePointScheme& scheme, const Values& initial) {
  constexpr std::size_t from = 5;
  constexpr std::size_t steps = 75;
  const Values expected = plain::march(scheme, initial, from, steps);
  on_every_target([&] {
    const Values at_once = marched(scheme, initial, from, steps, steps);
    BOOST_TEST(distance(at_once, expected) < steps * rounding);
    BOOST_TEST(distance(at_once, marched(scheme, initial, from, steps, 1)) == 0);
    BOOST_TEST(distance(at_once, marched(scheme, initial, from, steps, 11)) == 0);
  });
}

BOOST_AUTO_TEST_CASE(a_march_matches_its_twin_however_the_steps_are_grouped) {
  for (const std::size_t n : {2U, 3U, 4U, 5U, 8U, 9U, 17U, 255U, 767U, 768U, 769U, 1031U, 5003U}) {
    const std::array shapes{random(n, 2), random(n, 3)};
    for (const ThreePointRule& rule : rules) {
      for (std::size_t variant = 0; variant < 6; ++variant) {
        BOOST_TEST_CONTEXT(n << " nodes, rule " << int(rule.kind) << ", variant " << variant) {
          check_march(scheme_with(rule, variant % 2 == 1, std::span(shapes).first(variant / 2)),
                      random(n, 1));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(tiles_join_up_on_any_number_of_threads) {
  for (const auto& [n, steps] : {std::pair{50'021U, 163U}, std::pair{600'011U, 9U}}) {
    const Values initial = random(n, 1);
    const std::array shapes{random(n, 2)};
    for (const bool walls : {false, true}) {
      const ThreePointScheme scheme = scheme_with(rules[0], walls, shapes);
      const Values expected = plain::march(scheme, initial, 0, steps);
      const auto on_threads = [&, count = steps](std::size_t jobs) {
        Values values;
        fdverify::with_jobs(jobs, [&] { values = marched(scheme, initial, 0, count, count); });
        return values;
      };
      on_every_target([&] {
        const Values alone = on_threads(1);
        BOOST_TEST(distance(alone, expected) < rounding);
        BOOST_TEST(distance(alone, on_threads(2)) == 0);
      });
    }
  }
}

BOOST_AUTO_TEST_CASE(each_wall_sees_every_step_once_and_in_order) {
  std::size_t expected = 7;
  ThreePointScheme scheme = scheme_with(rules[0], true, {});
  scheme.right = [&](std::size_t step, const NearWall&) {
    BOOST_TEST(step == expected++);
    return 0.0;
  };
  ThreePointMarch(scheme, random(2000, 1)).advance(7, 203);
  BOOST_TEST(expected == 210U);
}

BOOST_AUTO_TEST_CASE(a_march_keeps_a_nan) {
  Values initial = random(1000, 1);
  initial[500] = nan;
  on_every_target([&] {
    for (const ThreePointRule& rule : rules) {
      BOOST_TEST(std::isnan(marched({.rule = rule}, initial, 0, 40, 40)[500]));
    }
  });
}

BOOST_AUTO_TEST_CASE(the_callers_subnormals_survive_even_an_exception) {
  ThreePointScheme scheme = scheme_with(rules[0], true, {});
  scheme.left = [](std::size_t, const NearWall&) -> double { throw std::runtime_error("stop"); };
  BOOST_CHECK_THROW(ThreePointMarch(scheme, random(10, 1)).advance(0, 1), std::runtime_error);
  const volatile double smallest_normal = std::numeric_limits<double>::min();
  const volatile double half = smallest_normal / 2;
  BOOST_TEST(half * 2 == std::numeric_limits<double>::min());
}

#if defined(__SSE2__)
BOOST_AUTO_TEST_CASE(a_decaying_tail_skips_the_subnormals) {
  Values spike(2001);
  spike[1000] = 1;
  const Values u =
      marched({.rule = {.lower = 0.1, .centre = 0.8, .upper = 0.1}}, spike, 0, 600, 600);
  BOOST_TEST(std::count_if(u.begin(), u.end(), [](double v) { return v > 0 && v < 1e-290; }) > 0);
  BOOST_TEST(std::none_of(u.begin(), u.end(), [](double v) { return v > 0 && !std::isnormal(v); }));
}
#endif

BOOST_AUTO_TEST_CASE(norms_match_their_twin) {
  on_every_target([] {
    BOOST_TEST(max_abs({}) == 0);
    for (const std::size_t n : awkward_sizes) {
      const Values u = random(n, 1);
      const Values weights = random(n, 2, 0, 1 / static_cast<double>(n));
      const Values shape = random(n, 3);
      const ErrorNorms expected = plain::norms(u, weights, shape, 0.7);
      const ErrorNorms norms = error_norms(u, weights, shape, 0.7);
      BOOST_TEST(std::abs(norms.max - expected.max) < rounding);
      BOOST_TEST(std::abs(norms.l1 - expected.l1) < rounding);
      BOOST_TEST(std::abs(norms.l2 - expected.l2) < rounding);
      BOOST_TEST(norms.largest_value == expected.largest_value);
      BOOST_TEST(max_abs(u) == expected.largest_value);
      BOOST_TEST(range_of(u).least == *std::min_element(u.begin(), u.end()));
      BOOST_TEST(range_of(u).greatest == *std::max_element(u.begin(), u.end()));
    }
  });
}

BOOST_AUTO_TEST_CASE(a_nan_or_an_infinity_comes_through_every_max_from_every_place) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  on_every_target([&] {
    for (std::size_t n = 1; n < 42; ++n) {
      const Values clean = random(n, 1, 0.1, 1);
      for (std::size_t i = 0; i < n; ++i) {
        Values u = clean;
        u[i] = nan;
        BOOST_TEST(std::isnan(max_abs(u)));
        BOOST_TEST((std::isnan(range_of(u).least) && std::isnan(range_of(u).greatest)));
        for (const ErrorNorms& e : {error_norms(u, clean, clean), error_norms(clean, clean, u)}) {
          BOOST_TEST((std::isnan(e.max) && std::isnan(e.l1) && std::isnan(e.l2)));
        }
        u[i] = -infinity;
        BOOST_TEST(max_abs(u) == infinity);
        BOOST_TEST(range_of(u).least == -infinity);
        BOOST_TEST(error_norms(u, clean, clean).max == infinity);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(the_l2_norm_neither_overflows_nor_underflows) {
  for (const double size : {1e-200, 1e200}) {
    const double l2 = error_norms(Values{3 * size, -4 * size}, Values{1, 1}, Values{0, 0}).l2;
    BOOST_TEST(std::abs(l2 / size - 5) < rounding);
  }
}

BOOST_AUTO_TEST_CASE(a_combination_may_overwrite_one_of_its_terms) {
  on_every_target([] {
    for (const std::size_t n : awkward_sizes) {
      const Values a = random(n, 1);
      const Values b = random(n, 2);
      Values c = random(n, 3);
      Values expected(n);
      for (std::size_t i = 0; i < n; ++i) expected[i] = 2 * a[i] - 0.3 * b[i] + 0.7 * c[i];
      combine({{2, a}, {-0.3, b}, {0.7, c}}, c);
      BOOST_TEST(distance(c, expected) < rounding);
    }
  });
}

void check_elementwise(Arithmetic op, const std::function<double(double, double)>& twin,
                       std::size_t n) {
  const Values a = random(n, 1);
  const Values b = random(n, 2);
  Values both = a;
  Values left(n);
  Values right(n);
  elementwise(op, {both.data()}, {b.data()}, both);
  elementwise(op, {a.data()}, {.value = 0.3}, left);
  elementwise(op, {.value = 0.3}, {b.data()}, right);
  for (std::size_t i = 0; i < n; ++i) {
    BOOST_TEST(
        (both[i] == twin(a[i], b[i]) && left[i] == twin(a[i], 0.3) && right[i] == twin(0.3, b[i])));
  }
}

BOOST_AUTO_TEST_CASE(arithmetic_and_differences_round_as_scalar_code_does) {
  on_every_target([] {
    for (const std::size_t n : awkward_sizes) {
      check_elementwise(Arithmetic::add, std::plus(), n);
      check_elementwise(Arithmetic::subtract, std::minus(), n);
      check_elementwise(Arithmetic::multiply, std::multiplies(), n);
      check_elementwise(Arithmetic::divide, std::divides(), n);
      const Values u = random(n + 1, 1);
      Values out(n);
      scaled_differences(0.3, u, out);
      for (std::size_t i = 0; i < n; ++i) BOOST_TEST(out[i] == 0.3 * (u[i + 1] - u[i]));
    }
  });
}

void check_stencils(std::size_t n, std::size_t width, Write write) {
  const Values u = random(n + width - 1, 1);
  const Values weights = random(n * width, 2);
  Values constant = random(n, 3);
  Values variable = constant;
  Values expected_constant = write == Write::add ? constant : Values(n);
  Values expected_variable = expected_constant;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < width; ++k) {
      expected_constant[i] += weights[k] * u[i + k];
      expected_variable[i] += weights[k * n + i] * u[i + k];
    }
  }
  apply_stencil(std::span(weights).first(width), u, constant, write);
  apply_variable_stencil(weights, u, variable, write);
  BOOST_TEST(distance(constant, expected_constant) < rounding);
  BOOST_TEST(distance(variable, expected_variable) < rounding);
}

BOOST_AUTO_TEST_CASE(stencils_match_their_twins) {
  on_every_target([] {
    for (const std::size_t n : awkward_sizes) {
      for (const std::size_t width : {1U, 2U, 3U, 7U}) {
        for (const Write write : {Write::assign, Write::add}) check_stencils(n, width, write);
      }
    }
  });
}

void check_weno(const Weno5& weno, std::size_t faces, double size) {
  Values r = random(faces + 5, 1, -size, size);
  const Values l = random(faces + 5, 2, -size, size);
  std::fill_n(r.begin(), faces / 2, size);  // a flat stretch, where only epsilon is left
  Values rightward(faces);
  Values leftward(faces);
  Values both(faces);
  for (std::size_t i = 0; i < faces; ++i) {
    rightward[i] = plain::weno5_face(weno, {r[i], r[i + 1], r[i + 2], r[i + 3], r[i + 4]});
    leftward[i] = plain::weno5_face(weno, {l[i + 5], l[i + 4], l[i + 3], l[i + 2], l[i + 1]});
    both[i] = rightward[i] + leftward[i];
  }
  Values out(faces, nan);
  weno5_faces(weno, r, {}, out);
  BOOST_TEST(distance(out, rightward) < rounding * size);
  weno5_faces(weno, {}, l, out);
  BOOST_TEST(distance(out, leftward) < rounding * size);
  weno5_faces(weno, r, l, out);
  BOOST_TEST(distance(out, both) < rounding * size);
}

BOOST_AUTO_TEST_CASE(weno_matches_its_twin_at_any_scale) {
  on_every_target([] {
    for (const WenoWeights weights : {WenoWeights::jiang_shu, WenoWeights::z}) {
      for (const std::size_t faces : awkward_sizes) {
        check_weno({weights, 1e-6}, faces, 1);
        check_weno({weights, 1e-6}, faces, 1e-3);
        check_weno({weights, 1e-100}, faces, 1);
        check_weno({weights, 1e-6}, faces, 1e45);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(a_time_table_gives_the_same_values_in_any_order) {
  const fdverify::Interval time{0.3, 1.7};
  const fdverify::Expr t = fdverify::variable("t");
  for (const std::size_t steps : {1U, 64U, 65U, 200U}) {
    fdverify::TimeTable table(fdverify::Program(fdverify::Expr(1) / t, {t}), time, steps);
    for (std::size_t step = 1; step <= steps; ++step) {
      const double now = fdverify::time_at(time, steps, step);
      const double before = fdverify::time_at(time, steps, step - 1);
      for (const double at : {now, before, (before + now) / 2, now, time.hi})
        BOOST_TEST(table(at) == 1 / at);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
