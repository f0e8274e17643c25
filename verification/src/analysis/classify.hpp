#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/principal_part.hpp"
#include "fdverify/problem.hpp"

namespace fdverify::analysis {

/// The type for from < name < to, with the other free names held.
struct TypeInterval {
  EquationType type{};
  std::string name{};
  double from = 0;
  double to = 0;
  Values held{};
};

struct Classification {
  EquationType type{};
  std::vector<std::string> variables{};
  Values point{};  ///< where `at_point` holds: the given values, and 1 for the rest
  PointType at_point{};
  std::vector<TypeInterval> intervals{};
  /// For a name along which the coefficients vary too much to be followed all the way: how far.
  std::map<std::string, Interval> resolved{};
  /// For a second-order equation in two variables: hyperbolic where this is positive.
  std::string discriminant{};
};

/// Coordinates and unknowns without a value range over all numbers, and parameters over the
/// positive ones. Throws InputError if a value is given to a name that the equations do not hold.
Classification classify(const std::vector<std::string>& equations, const Values& given);

}  // namespace fdverify::analysis
