#pragma once

#include <string>
#include <vector>

#include "analysis/eigenvalues.hpp"

namespace fdverify::analysis {

/// The type of an equation at one point.
struct PointType {
  /// elliptic, parabolic or hyperbolic; ultrahyperbolic with two or more eigenvalues of each sign;
  /// composite for a system with both real and complex speeds; degenerate if the principal part
  /// vanishes; undefined if a coefficient is not finite.
  std::string type{};
  std::vector<double> eigenvalues{};  ///< of a second-order equation's principal part, rising
  /// For each variable but the first, its rates of change along the characteristics.
  std::vector<std::vector<Complex>> speeds{};
};

/// From the symmetric matrix of the second derivatives' coefficients.
PointType second_order_type(const Matrix& principal);

/// From the matrices that multiply the derivatives by each variable.
PointType first_order_type(const std::vector<Matrix>& matrices);

}  // namespace fdverify::analysis
