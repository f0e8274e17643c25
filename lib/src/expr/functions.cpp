#include <cmath>
#include <numbers>

#include "expr/build.hpp"

namespace fdverify {
namespace {

using Numbers = std::span<const double>;
using Arguments = std::span<const Expr>;

Expr flat(Arguments /*args*/, std::size_t /*k*/) { return 0.0; }

Expr erf_slope(const Expr& x) {
  return 2.0 / call("sqrt", make_parameter("pi", std::numbers::pi)) * call("exp", -square(x));
}

/// A choice made on NaN is NaN: comparisons must not hide it.
double unless_nan(Numbers v, double result) { return std::isunordered(v[0], v[1]) ? NAN : result; }

template <class Compare>
Function comparison(const char* name) {
  return {.name = name,
          .arguments = {"a", "b"},
          .value = [](Numbers v) { return unless_nan(v, Compare{}(v[0], v[1]) ? 1 : 0); },
          .partial = flat};
}

// NOLINTBEGIN(bugprone-macro-parentheses): both arguments are whole expressions in x
#define FDVERIFY_UNARY(NAME, VALUE, SLOPE)                                       \
  Function {                                                                     \
    .name = NAME, .arguments = {"x"},                                            \
    .value = [](Numbers v) { return [](double x) { return VALUE; }(v[0]); },     \
    .partial = [](Arguments a, std::size_t) {                                    \
      return []([[maybe_unused]] const Expr& x) -> Expr { return SLOPE; }(a[0]); \
    }                                                                            \
  }
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace

const std::vector<Function>& elementary_functions() {
  static const auto* const all = new std::vector<Function>{
      FDVERIFY_UNARY("sin", std::sin(x), call("cos", x)),
      FDVERIFY_UNARY("cos", std::cos(x), -call("sin", x)),
      FDVERIFY_UNARY("tan", std::tan(x), 1.0 + square(call("tan", x))),
      FDVERIFY_UNARY("asin", std::asin(x), 1.0 / call("sqrt", 1.0 - square(x))),
      FDVERIFY_UNARY("acos", std::acos(x), -1.0 / call("sqrt", 1.0 - square(x))),
      FDVERIFY_UNARY("atan", std::atan(x), 1.0 / (1.0 + square(x))),
      FDVERIFY_UNARY("sinh", std::sinh(x), call("cosh", x)),
      FDVERIFY_UNARY("cosh", std::cosh(x), call("sinh", x)),
      FDVERIFY_UNARY("tanh", std::tanh(x), square(call("sech", x))),
      FDVERIFY_UNARY("sech", 1 / std::cosh(x), -call("sech", x) * call("tanh", x)),
      FDVERIFY_UNARY("asinh", std::asinh(x), 1.0 / call("sqrt", square(x) + 1.0)),
      FDVERIFY_UNARY("acosh", std::acosh(x), 1.0 / call("sqrt", square(x) - 1.0)),
      FDVERIFY_UNARY("atanh", std::atanh(x), 1.0 / (1.0 - square(x))),
      FDVERIFY_UNARY("exp", std::exp(x), call("exp", x)),
      FDVERIFY_UNARY("log", std::log(x), 1.0 / x),
      FDVERIFY_UNARY("log10", std::log10(x), 1.0 / (x * call("log", 10.0))),
      FDVERIFY_UNARY("sqrt", std::sqrt(x), 1.0 / (2.0 * call("sqrt", x))),
      FDVERIFY_UNARY("cbrt", std::cbrt(x), 1.0 / (3.0 * square(call("cbrt", x)))),
      FDVERIFY_UNARY("erf", std::erf(x), erf_slope(x)),
      FDVERIFY_UNARY("erfc", std::erfc(x), -erf_slope(x)),
      FDVERIFY_UNARY("abs", std::abs(x), call("sign", x)),
      FDVERIFY_UNARY("sign",
                     (x > 0   ? 1
                      : x < 0 ? -1
                              : x),
                     0.0),
      FDVERIFY_UNARY("floor", std::floor(x), 0.0),
      FDVERIFY_UNARY("ceil", std::ceil(x), 0.0),
      {.name = "ln", .arguments = {"x"}, .expand = [](Arguments a) { return call("log", a[0]); }},
      {.name = "log2",
       .arguments = {"x"},
       .expand = [](Arguments a) { return call("log", a[0]) / call("log", 2.0); }},
      {.name = "pow",
       .arguments = {"a", "b"},
       .expand = [](Arguments a) { return pow(a[0], a[1]); }},
      {.name = "atan2",
       .arguments = {"y", "x"},
       .value = [](Numbers v) { return std::atan2(v[0], v[1]); },
       .partial =
           [](Arguments a, std::size_t k) {
             return (k == 0 ? a[1] : -a[0]) / (square(a[0]) + square(a[1]));
           }},
      {.name = "mod",  // with the sign of b, so that mod(x - t, 1) is periodic
       .arguments = {"a", "b"},
       .value = [](Numbers v) { return v[0] - v[1] * std::floor(v[0] / v[1]); },
       .partial = [](Arguments a,
                     std::size_t k) { return k == 0 ? Expr(1) : -call("floor", a[0] / a[1]); }},
      // The next three have their own rules in differentiate.cpp.
      {.name = "min",
       .arguments = {"a", "b"},
       .value = [](Numbers v) { return unless_nan(v, std::min(v[0], v[1])); }},
      {.name = "max",
       .arguments = {"a", "b"},
       .value = [](Numbers v) { return unless_nan(v, std::max(v[0], v[1])); }},
      {.name = "if",
       .arguments = {"condition", "a", "b"},
       .value = [](Numbers v) { return std::isnan(v[0]) ? v[0] : v[v[0] != 0 ? 1 : 2]; }},
      comparison<std::less<>>("<"),
      comparison<std::less_equal<>>("<="),
      comparison<std::greater<>>(">"),
      comparison<std::greater_equal<>>(">="),
      comparison<std::equal_to<>>("=="),
      comparison<std::not_equal_to<>>("!="),
  };
  return *all;
}

#undef FDVERIFY_UNARY

}  // namespace fdverify
