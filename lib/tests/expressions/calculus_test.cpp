// Random formulas are built twice, as text and with Boost.Math's automatic differentiation.
#include <fmt/core.h>

#include <boost/math/differentiation/autodiff.hpp>
#include <boost/test/unit_test.hpp>
#include <random>

#include "fdverify/internal/evaluation.hpp"

using namespace fdverify;

BOOST_AUTO_TEST_SUITE(calculus)

using Jet = boost::math::differentiation::autodiff_fvar<double, 3>;
constexpr double test_time = 0.3;

struct Twin {
  std::string text;
  Jet jet;
};

/// Every argument is first brought into its function's domain.
Twin random_twin(std::mt19937& random, double x, int depth) {
  if (depth == 0) {
    const double number = static_cast<double>(random() % 40) / 10 - 2;
    switch (random() % 4) {
      case 0:
        return {fmt::format("({})", number), Jet(number)};
      case 1:
        return {"t", Jet(test_time)};
      default:
        return {"x", boost::math::differentiation::make_fvar<double, 3>(x)};
    }
  }
  const auto [a, p] = random_twin(random, x, depth - 1);
  const auto [b, q] =
      random_twin(random, x, static_cast<int>(random() % static_cast<unsigned>(depth)));
  const Twin small{"sin(" + a + ")/2", sin(p) / 2};
  const Twin large{"(2 + cos(" + b + "))", 2 + cos(q)};
  const auto call = [](const char* name, const std::string& argument, const Jet& jet) {
    return Twin{fmt::format("{}({})", name, argument), jet};
  };
  const std::vector<Twin> choices{
      {"(" + a + " + " + b + ")", p + q},
      {"(" + a + " - " + b + ")", p - q},
      {"(" + a + "*" + b + ")", p * q},
      {"(" + a + "*" + b + " - 3*" + b + "*" + a + "/7)", p * q * 4 / 7},
      {"(" + a + "/" + large.text + ")", p / large.jet},
      {"(-" + a + "^3)", -(p * p * p)},
      {"(" + large.text + "^(" + small.text + "))", exp(small.jet * log(large.jet))},
      {"(" + large.text + "^-1.5)", 1 / (large.jet * sqrt(large.jet))},
      call("tan", small.text, tan(small.jet)),
      call("asin", small.text, asin(small.jet)),
      call("acos", small.text, acos(small.jet)),
      call("atan", a, atan(p)),
      call("sinh", small.text, sinh(small.jet)),
      call("cosh", small.text, cosh(small.jet)),
      call("tanh", small.text, tanh(small.jet)),
      call("sech", small.text, 1 / cosh(small.jet)),
      call("asinh", a, asinh(p)),
      call("acosh", "1 + " + large.text, acosh(1 + large.jet)),
      call("atanh", small.text, atanh(small.jet)),
      call("exp", small.text, exp(small.jet)),
      call("log", large.text, log(large.jet)),
      call("log10", large.text, log(large.jet) / std::log(10.0)),
      call("sqrt", large.text, sqrt(large.jet)),
      call("cbrt", large.text, exp(log(large.jet) / 3)),
      call("erf", a, erf(p)),
      call("erfc", a, erfc(p)),
      call("abs", "-" + large.text, large.jet),
      call("atan2", a + ", " + large.text, atan(p / large.jet)),
      call("min", small.text + ", " + large.text, small.jet),
      call("max", small.text + ", " + large.text, large.jet),
      call("mod", "5.5 + " + small.text + "/2, 1", 0.5 + small.jet / 2),
      call("if", "x > 0, " + a + ", " + b, x > 0 ? p : q)};
  return choices[random() % (random() % 3 == 0 ? 6 : choices.size())];
}

bool close(double a, double b) { return std::abs(a - b) <= 1e-9 * (1 + std::abs(b)); }

BOOST_AUTO_TEST_CASE(derivatives_match_autodiff_also_when_simplified_and_printed) {
  std::mt19937 random(2024);
  for (int trial = 0; trial < 400; ++trial) {
    const double x = static_cast<double>(random() % 2000) / 1000 - 0.9995;
    const Twin twin = random_twin(random, x, 1 + trial % 3);
    Expr e = parse_expression(twin.text);
    for (unsigned order = 0; order <= 3; ++order, e = differentiate(e, "x")) {
      const Expr simple = simplify(e);
      const Expr reread = order <= 1 ? parse_expression(to_string(simple)) : simple;
      for (const Expr& form : {e, simple, reread}) {
        const double value = evaluate(form, {{"x", x}, {"t", test_time}});
        BOOST_TEST(close(value, twin.jet.derivative(order)),
                   "derivative " << order << " of " << twin.text);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(grids_give_the_values_of_single_points) {
  const Problem square{.space = {{-1, 1}, {0, 2}}};
  const Points points = grid_points(square, {.n = 20});  // 441 points: a block and a part of one
  std::mt19937 random(7);
  std::vector<double> values(points.size());
  for (int trial = 0; trial < 60; ++trial) {
    const std::string text = random_twin(random, 0, 1 + trial % 3).text + "*cos(y - 2*t) + y";
    const Expr e = parse_expression(text);
    GridFunction(e, points).evaluate(test_time, values);
    const std::vector<double> sampled = sample(e, points, test_time);
    for (std::size_t i = 0; i < points.size(); i += 40) {
      const double one = evaluate(
          e, {{"x", points.coordinate(0, i)}, {"y", points.coordinate(1, i)}, {"t", test_time}});
      BOOST_TEST((close(values[i], one) && close(sampled[i], one)), text << " at point " << i);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_separable_source_keeps_its_shape) {
  const Points points = grid_points({.space = {{0, 1}}}, {.n = 4});
  const auto products = [&](const char* text) {
    return GridFunction(parse_expression(text), points).products().size();
  };
  BOOST_TEST(products("10*sin(x)*exp(t) + x*exp(t)/3") == 1U);
  BOOST_TEST(products("sin(2*pi*(x - t))") == 2U);
  BOOST_TEST(products("exp(x*t)") == 0U);
}

BOOST_AUTO_TEST_CASE(simplification_collects_and_cancels) {
  const auto simple = [](const char* text) { return to_string(simplify(parse_expression(text))); };
  BOOST_TEST(simple("x*t - t*x") == "0");
  BOOST_TEST(simple("x/3 + x/6") == "x/2");
  BOOST_TEST(simple("3*0.1*x*x^2") == "0.3*x^3");
  BOOST_TEST(simple("sin(2*pi)*t + cos(pi)") == "-1");
  BOOST_TEST(evaluate(simplify(parse_expression("(x^2)^0.5")), {{"x", -3.0}}) == 3);
}

BOOST_AUTO_TEST_SUITE_END()
