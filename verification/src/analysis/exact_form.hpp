#pragma once

#include <string>
#include <vector>

#include "analysis/polynomial.hpp"
#include "fdverify/error.hpp"
#include "fdverify/expression.hpp"

namespace fdverify::analysis {

/// The parameters that stand as symbols, from slot::first_parameter on.
struct Symbols {
  std::vector<std::string> names{};
  std::vector<Number> values{};
  /// If so, a parameter is replaced by its value and the lists stay empty.
  bool numeric = false;
};

/// Thrown where the algebra needs the parameters' values, as for exp(a) or 1/(a + b).
class NeedsValues : public InputError {
 public:
  using InputError::InputError;
};

struct Fraction {
  Polynomial above{};
  Polynomial below = 1;  ///< 1, or a sum of several terms
};

Fraction operator+(const Fraction& a, const Fraction& b);
Fraction operator*(const Fraction& a, const Fraction& b);

/// An expression in h, dt and parameters as a ratio of polynomials; new parameters join `symbols`.
/// The parameters' values decide abs, min, max and if. Throws InputError if it is no such ratio.
Fraction exact_form(const Expr& e, Symbols& symbols);
/// The same, but throws NeedsValues if a sum is left in the denominator.
Polynomial exact_polynomial(const Expr& e, Symbols& symbols);
/// The value of a constant expression.
Number exact_number(const Expr& e);

/// With the value of each parameter put in.
Polynomial with_values(Polynomial p, const Symbols& symbols);

/// h, dt and the parameters.
SymbolNames names_of(const Symbols& symbols);

/// A sum over d_x, d_y and d_t as derivatives of the unknown, each with its coefficient as text.
struct DerivativeText {
  std::string derivative{};   ///< "u_xx"
  std::string coefficient{};  ///< "a*h/2"
};
std::vector<DerivativeText> by_derivative(const Polynomial& p, const SymbolNames& names,
                                          const std::string& unknown);
/// "a*h/2*u_xx - u_xxx"
std::string operator_text(const std::vector<DerivativeText>& terms);

}  // namespace fdverify::analysis
