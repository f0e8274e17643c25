#pragma once

#include <climits>
#include <cstddef>
#include <vector>

#include "readers/tables/column.hpp"
#include "readers/tables/number.hpp"

namespace fdverify {

/// Works out from a column's numbers how they were rounded: to so many digits, to so many decimals,
/// or to single precision. Rounding excuses errors, so short numbers such as 0, 1 and 0.5 are taken
/// as exact until enough different ones show a format.
class RoundingGauge {
 public:
  void add(const Number& number);
  /// Sets the column's rounding and last digit.
  void describe(Column& column) const;

 private:
  int digits_ = 0;                 // the most that any number has
  std::vector<double> witnesses_;  // a few different numbers that have that many
  int finest_place_ = INT_MAX;
  bool fixed_ = true;   // all end in the same decimal place, and none has an exponent
  bool single_ = true;  // all could have been printed from a float
  std::size_t full_floats_ = 0;
  Number largest_;
};

}  // namespace fdverify
