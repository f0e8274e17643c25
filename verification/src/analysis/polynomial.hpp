#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/number.hpp"
#include "fdverify/error.hpp"

namespace fdverify::analysis {

/// The symbols of a polynomial, by their place in a monomial.
namespace slot {
inline constexpr std::size_t dt = 0;
inline constexpr std::size_t h = 1;
inline constexpr std::size_t d_x = 2;  ///< the operator d/dx, so that d_x^2 stands for u_xx
inline constexpr std::size_t d_y = 3;
inline constexpr std::size_t d_t = 4;
inline constexpr std::size_t shift_x = 5;  ///< u[j] to u[j+1]; exp(i*theta) on a Fourier mode
inline constexpr std::size_t shift_y = 6;
inline constexpr std::size_t shift_t = 7;  ///< u[n] to u[n+1]; G on a Fourier mode
inline constexpr std::size_t first_parameter = 8;
inline constexpr std::size_t count = 16;
}  // namespace slot

/// The exponent of each symbol. It may be negative, or a half.
using Powers = std::array<float, slot::count>;

/// A sum of monomials with exact coefficients, none of them zero.
class Polynomial {
 public:
  Polynomial() = default;
  Polynomial(const Number& constant) { add({}, constant); }   // NOLINT(google-explicit-constructor)
  Polynomial(int constant) : Polynomial(Number(constant)) {}  // NOLINT(google-explicit-constructor)
  Polynomial(const Powers& powers, const Number& coefficient) { add(powers, coefficient); }

  void add(const Powers& powers, const Number& coefficient);
  Polynomial& operator+=(const Polynomial& other);

  [[nodiscard]] const std::map<Powers, Number>& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  [[nodiscard]] bool is_monomial() const { return terms_.size() == 1; }

 private:
  std::map<Powers, Number> terms_;
};

Polynomial symbol(std::size_t which, double exponent = 1);

Polynomial operator+(Polynomial a, const Polynomial& b);
Polynomial operator-(const Polynomial& a);
Polynomial operator-(const Polynomial& a, const Polynomial& b);
class TooManyTerms : public InputError {
 public:
  using InputError::InputError;
};

/// Throws TooManyTerms if so many products of terms would take too long. Multiplication checks
/// this.
void check_products(std::size_t count);
Polynomial operator*(const Polynomial& a, const Polynomial& b);
bool operator==(const Polynomial& a, const Polynomial& b);

/// Only a monomial may have a negative or a fractional exponent.
Polynomial power(const Polynomial& base, double exponent);
/// a/b, if that is a polynomial.
std::optional<Polynomial> quotient(const Polynomial& a, const Polynomial& b);

/// The least and the greatest exponent of a symbol; 0 in the zero polynomial.
double lowest_power(const Polynomial& p, std::size_t which);
double highest_power(const Polynomial& p, std::size_t which);
/// What multiplies each power of the symbol.
std::map<double, Polynomial> by_power(const Polynomial& p, std::size_t which);
Polynomial coefficient(const Polynomial& p, std::size_t which, double exponent);
Polynomial terms_where(const Polynomial& p, const std::function<bool(const Powers&)>& keep);
Polynomial substituted(const Polynomial& p, std::size_t which, const Polynomial& replacement);
/// The largest rational that divides every coefficient; 0 for the zero polynomial.
Number content(const Polynomial& p);
/// The value, if no symbol occurs.
std::optional<Number> as_number(const Polynomial& p);

using SymbolNames = std::array<std::string, slot::count>;

/// An expression that the parser reads: "1 - 4*r*s".
std::string expanded_text(const Polynomial& p, const SymbolNames& names);
/// The same, with the factor that all terms share taken out: "a*(h - a*dt)/2".
std::string factored_text(const Polynomial& p, const SymbolNames& names);
/// The sum of the terms, with "a + -b" written as "a - b".
std::string sum_text(const std::vector<std::string>& terms);

}  // namespace fdverify::analysis
