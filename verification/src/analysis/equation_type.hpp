#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/roots.hpp"

namespace fdverify::analysis {

enum class EquationType : std::uint8_t {
  undefined,   ///< a coefficient is not finite
  degenerate,  ///< the principal part vanishes
  elliptic,
  parabolic,
  hyperbolic,
  ultrahyperbolic,  ///< two or more eigenvalues of each sign
  composite,        ///< a system with both real and complex speeds
  mixed,            ///< it changes with a name that has no value; never the type at a point
};

std::string to_string(EquationType type);

struct PointType {
  EquationType type{};
  std::vector<double> eigenvalues{};  ///< of a second-order equation's principal part, rising
  /// For each variable but the first, its rates of change along the characteristics.
  std::vector<std::vector<Complex>> speeds{};
};

}  // namespace fdverify::analysis
