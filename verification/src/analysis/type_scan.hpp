#pragma once

#include <string>
#include <vector>

#include "analysis/principal_part.hpp"
#include "fdverify/problem.hpp"

namespace fdverify::analysis {

/// The types of an equation as one name varies.
struct TypeScan {
  struct Stretch {
    EquationType type{};
    double from = 0;
    double to = 0;
  };
  /// Rising. Single points, and places where a coefficient is undefined, are left out.
  std::vector<Stretch> stretches{};
  /// How far the coefficients could be resolved; an end is infinite if that is all the way.
  Interval resolved{};
  double nearest_change = 1;  ///< where the type comes nearest to changing
};

/// Over sizes from 1e-4 to 1e4, of both signs unless the name is a parameter.
TypeScan scan_types(const PrincipalPart& part, const std::string& name, const Values& point);

}  // namespace fdverify::analysis
