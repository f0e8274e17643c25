#pragma once

#include <string>

#include "fdverify/problem.hpp"

namespace fdverify::analysis {

/// Bounds on an expression, by interval arithmetic without directed rounding.
struct Enclosure {
  double lo = 0;  ///< both are NaN if it is nowhere defined, and infinite if only somewhere
  double hi = 0;
  bool jumps = false;  ///< a comparison, sign, floor or mod changes its branch

  [[nodiscard]] double width() const { return hi - lo; }
};

/// As one variable ranges over the interval, with the others at the point's values.
Enclosure enclose(const Expr& e, const Values& point, const std::string& name,
                  const Interval& range);

}  // namespace fdverify::analysis
