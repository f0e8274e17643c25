#pragma once

#include <optional>
#include <string_view>

namespace fdverify {

/// A number, and how it was written.
struct PrintedNumber {
  double value = 0;
  int digits = 0;         ///< significant, trailing zeros included; 0 for 1/16, NaN and the like
  int last_place = 0;     ///< the power of ten of the last digit
  char mark = 0;          ///< the decimal point or comma, if there is one
  bool exponent = false;  ///< whether it has one
  int dimension = 0;      ///< 2 for a count written 32x32 or 32^2

  /// The place value of the last digit; 0 if the digits say nothing about rounding.
  [[nodiscard]] double unit() const;
  /// Written as digits alone.
  [[nodiscard]] bool is_integer() const { return digits > 0 && mark == 0 && !exponent; }
};

/// Reads a number as programs print it: 1.5e-3, 1,5e-3, Fortran's 1.5D-03 and 0.15-102, NaN,
/// infinity, and as NaN the asterisks of a Fortran field that overflowed. A lone comma or point is
/// taken as the decimal mark. The locale plays no part.
std::optional<PrintedNumber> parse_printed(std::string_view text);

/// Also as people typeset it: 6.25×10⁻², $6.25\cdot10^{-2}$, 6.25(-2), 1/16, 2^-4, 32x32,
/// 1,048,576, **0.5**, 2.3%, or with a rate in brackets after it.
std::optional<PrintedNumber> parse_number(std::string_view text);

}  // namespace fdverify
