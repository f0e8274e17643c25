#pragma once

#include <climits>
#include <cstddef>
#include <vector>

#include "readers/dataset/column.hpp"
#include "readers/number.hpp"

namespace fdverify {

/// Works out from a column's numbers how they were rounded: to so many digits, to so many decimals,
/// or to single precision. Rounding excuses errors, so short numbers such as 0, 1 and 0.5 are taken
/// as exact until enough different ones show a format.
class RoundingEstimate {
 public:
  void add(const PrintedNumber& number);
  /// Sets the column's rounding and last digit.
  void describe(Column& column) const;

 private:
  int digits_ = 0;               // the most that any number has
  std::vector<double> longest_;  // a few different numbers that have that many
  int finest_place_ = INT_MAX;
  bool fixed_ = true;   // all end in the same decimal place, and none has an exponent
  bool single_ = true;  // all could have been printed from a float
  std::size_t full_floats_ = 0;
  PrintedNumber largest_;
};

/// For numbers whose digits were not seen: raises the column's rounding to what its values show,
/// such as six digits stored as floats, or floats stored as doubles.
void find_hidden_rounding(Column& column);

/// A time or a spacing that stands alone. If it has six digits or more, but fewer than its type
/// holds, it is taken as rounded to them.
Column lone_number(double value, const Rounding& stored = {});

/// The coarser of the two in each part.
Rounding coarser(const Rounding& a, const Rounding& b);

}  // namespace fdverify
