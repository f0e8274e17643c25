#include "analysis/number.hpp"

#include <fmt/core.h>

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cmath>
#include <limits>

#include "fdverify/error.hpp"

namespace fdverify::analysis {
namespace {

using BigInteger = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                 boost::multiprecision::et_off>;

using BigFloat = boost::multiprecision::cpp_bin_float_50;

constexpr double one_rounding = std::numeric_limits<double>::epsilon();
constexpr double big_rounding = 1e-48;
/// Nobody types more digits than this unless they are the start of a longer number.
constexpr int most_exact_digits = 10;
/// A power that would be longer is rounded, since towers of powers outgrow any memory.
constexpr double most_bits = 20'000;

}  // namespace

/// In lowest terms, with a positive denominator. Boost's own rational type normalises whole numbers
/// too, which most of ours are, and doubles the time of a large stencil in an unoptimised build.
struct Number::Exact {
  BigInteger above;
  BigInteger below = 1;
};

Number::Number(Exact exact) {
  if (exact.below != 1) {
    const BigInteger common = gcd(exact.above, exact.below) * exact.below.sign();
    exact.above /= common;
    exact.below /= common;
  }
  exact_ = std::make_shared<const Exact>(std::move(exact));
}

Number::Number(int value) : Number(Exact{value}) {}

struct Number::Rounded {
  BigFloat value;
};

Number::Number(const Rounded& value, double error)
    : rounded_(std::make_shared<const Rounded>(value)),
      value_(value.value.convert_to<double>()),
      error_(error + big_rounding * std::abs(value_)) {
  if (!std::isfinite(value_)) throw InputError("a coefficient is not a finite number");
}

Number Number::rounded(double value) {
  return {Rounded{value}, 4 * one_rounding * std::abs(value)};
}

Number Number::decimal(double value) {
  if (!std::isfinite(value)) return rounded(value);
  std::array<char, 32> buffer{};
  const char* end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(value),
                                  std::chars_format::scientific)
                        .ptr;
  BigInteger digits = 0;
  int count = 0;
  const char* at = buffer.data();
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    digits = digits * 10 + (*at - '0');
    ++count;
  }
  const int last_place = std::stoi(std::string(at + 1, end)) - count + 1;
  if (count > most_exact_digits && last_place < 0) {
    return {Rounded{value}, std::pow(10.0, last_place) + 4 * one_rounding * std::abs(value)};
  }
  if (value < 0) digits = -digits;
  const BigInteger scale = pow(BigInteger(10), static_cast<unsigned>(std::abs(last_place)));
  return Number(last_place < 0 ? Exact{digits, scale} : Exact{digits * scale});
}

int Number::sign() const {
  if (exact_) return exact_->above.sign();
  if (std::abs(value_) <= error_) return 0;
  return value_ < 0 ? -1 : 1;
}

double Number::value() const {
  if (!exact_) return value_;
  if (exact_->above == 0) return 0;
  // Either part alone may be too large for a double.
  const auto leading = [](const BigInteger& positive) {
    const int dropped = std::max(0, static_cast<int>(msb(positive)) - 63);
    return std::pair((positive >> dropped).convert_to<double>(), dropped);
  };
  const auto [above, above_dropped] = leading(abs(exact_->above));
  const auto [below, below_dropped] = leading(exact_->below);
  return sign() * std::ldexp(above / below, above_dropped - below_dropped);
}

Number::Rounded Number::digits() const {
  if (!exact_) return *rounded_;
  const BigFloat above(exact_->above);
  return {exact_->below == 1 ? above : above / BigFloat(exact_->below)};
}

double Number::bits() const {
  if (!exact_) return std::numeric_limits<BigFloat>::digits;
  return is_zero() ? 0 : static_cast<double>(msb(abs(exact_->above)) + msb(exact_->below));
}

Number Number::numerator() const { return exact_ ? Number(Exact{exact_->above}) : *this; }
Number Number::denominator() const { return exact_ ? Number(Exact{exact_->below}) : 1; }

std::string Number::text() const {
  if (!exact_) return fmt::format("{:.10g}", value_);
  return exact_->above.str() + (exact_->below == 1 ? "" : "/" + exact_->below.str());
}

Number operator+(const Number& a, const Number& b) {
  if (!a.exact_ || !b.exact_) {
    return {Number::Rounded{a.digits().value + b.digits().value},
            a.error_ + b.error_ + big_rounding * std::abs(a.value())};
  }
  const Number::Exact& x = *a.exact_;
  const Number::Exact& y = *b.exact_;
  if (x.below == y.below) return Number(Number::Exact{x.above + y.above, x.below});
  return Number(Number::Exact{x.above * y.below + y.above * x.below, x.below * y.below});
}

Number operator*(const Number& a, const Number& b) {
  if (a.exact_ && b.exact_) {
    return Number(
        Number::Exact{a.exact_->above * b.exact_->above, a.exact_->below * b.exact_->below});
  }
  return {Number::Rounded{a.digits().value * b.digits().value},
          std::abs(a.value()) * b.error_ + std::abs(b.value()) * a.error_};
}

Number operator/(const Number& a, const Number& b) {
  if (b.is_zero()) throw InputError("a coefficient divides by zero");
  if (b.exact_) return a * Number(Number::Exact{b.exact_->below, b.exact_->above});
  return a *
         Number(Number::Rounded{BigFloat(1) / b.digits().value}, b.error_ / (b.value_ * b.value_));
}

Number common_factor(const Number& a, const Number& b) {
  if (!a.exact_ || !b.exact_) return 1;
  const Number::Exact& x = *a.exact_;
  const Number::Exact& y = *b.exact_;
  return Number(Number::Exact{gcd(x.above, y.above), x.below / gcd(x.below, y.below) * y.below});
}

Number power(const Number& base, double exponent) {
  if (exponent < 0) return 1 / power(base, -exponent);
  if (exponent == std::floor(exponent)) {
    if (base.exact_ && !base.is_zero() &&
        exponent * static_cast<double>(msb(abs(base.exact_->above)) + msb(base.exact_->below)) >
            most_bits) {
      return power(Number::rounded(base.value()), exponent);
    }
    Number result = 1;
    for (int k = 0; k < exponent; ++k) result = result * base;
    return result;
  }
  if (base.is_zero()) return 0;
  if (base.sign() < 0 || 2 * exponent != std::floor(2 * exponent)) {
    return Number::rounded(std::pow(base.value(), exponent));
  }
  Number root = Number::decimal(std::round(std::sqrt(base.numerator().value())));
  root = root / Number::decimal(std::round(std::sqrt(base.denominator().value())));
  if (root * root != base) {
    root = {Number::Rounded{sqrt(base.digits().value)}, base.error_ / std::sqrt(base.value())};
  }
  return power(root, 2 * exponent);
}

double to_digits(double value, int digits) {
  if (!std::isfinite(value)) return value;
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value + 0.0;  // never -0
}

}  // namespace fdverify::analysis
