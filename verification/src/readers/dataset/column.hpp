#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <vector>

namespace fdverify {

/// One unit in the last digit that was printed or stored.
struct Rounding {
  double relative = std::numeric_limits<double>::epsilon();
  double absolute = 0;

  [[nodiscard]] double at(double value) const { return relative * std::abs(value) + absolute; }
};

/// A column of a solver's output.
struct Column {
  std::string name{};  ///< empty if there is no header
  std::vector<double> values{};
  Rounding rounding{};    ///< as far as the whole column is evidence of it
  double last_digit = 0;  ///< the place value of the largest number's last printed digit
};

}  // namespace fdverify
