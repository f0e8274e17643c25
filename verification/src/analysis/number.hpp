#pragma once

#include <memory>
#include <string>

namespace fdverify::analysis {

/// An exact rational, or else 50 digits with a bound on its error. The second kind stands for
/// sqrt(2) or a long decimal, and counts as zero when zero lies within the bound, so that order
/// conditions still cancel.
class Number {
 public:
  Number(int value = 0);  // NOLINT(google-explicit-constructor): integers are numbers
  /// The shortest decimal that reads as this double: 0.1 is 1/10. One of more than ten digits is
  /// taken to have been rounded. Throws InputError unless the value is finite.
  static Number decimal(double value);

  [[nodiscard]] bool is_exact() const { return exact_ != nullptr; }
  [[nodiscard]] int sign() const;
  [[nodiscard]] bool is_zero() const { return sign() == 0; }
  [[nodiscard]] double value() const;
  [[nodiscard]] double error() const { return error_; }
  /// The length of the numerator and the denominator together, or that of the 50 digits.
  [[nodiscard]] double bits() const;
  /// An inexact number is its own numerator.
  [[nodiscard]] Number numerator() const;
  [[nodiscard]] Number denominator() const;
  /// "-2/3", or ten digits if inexact.
  [[nodiscard]] std::string text() const;

  friend Number operator+(const Number& a, const Number& b);
  friend Number operator*(const Number& a, const Number& b);
  /// Throws InputError on division by zero.
  friend Number operator/(const Number& a, const Number& b);
  friend Number operator-(const Number& a) { return a * -1; }
  friend Number operator-(const Number& a, const Number& b) { return a + -b; }
  friend bool operator==(const Number& a, const Number& b) { return (a - b).is_zero(); }

  /// The largest rational of which both are whole multiples; 1 if either is inexact.
  friend Number common_factor(const Number& a, const Number& b);
  /// Exact for whole exponents, and for half ones of a perfect square.
  friend Number power(const Number& base, double exponent);

  /// The result of a floating-point function, good to a few units in the last place.
  static Number rounded(double value);

 private:
  struct Exact;
  struct Rounded;
  explicit Number(Exact exact);
  Number(const Rounded& value, double error);
  [[nodiscard]] Rounded digits() const;

  std::shared_ptr<const Exact> exact_;
  std::shared_ptr<const Rounded> rounded_;
  double value_ = 0;  // of a rounded number
  double error_ = 0;
};

/// The value to so many significant digits, which takes the noise off the result of a search.
double to_digits(double value, int digits);

}  // namespace fdverify::analysis
