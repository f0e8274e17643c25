#pragma once

#include <string>
#include <vector>

#include "analysis/equation_type.hpp"
#include "fdverify/expression.hpp"

namespace fdverify::analysis {

/// The highest derivatives of a second-order equation or a first-order system.
struct PrincipalPart {
  struct Coefficient {
    std::size_t matrix = 0;
    std::size_t row = 0;
    std::size_t column = 0;
    Expr value{};  ///< parameters, unknowns and their derivatives are all variables here
  };

  int order = 0;
  std::vector<std::string> variables{};  ///< t first, if it is one
  std::vector<std::string> unknowns{};
  std::vector<std::string> parameters{};
  /// For order 2, one symmetric matrix over the variables; for order 1, one matrix over the
  /// equations and unknowns for each variable.
  std::vector<Coefficient> entries{};

  /// The names on which the entries depend.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] PointType type_at(const Values& point) const;
};

/// The variables are the letters after the underscores, each perhaps with a number: u_xx, u_rs,
/// u_x1x2. Throws InputError unless this is one second-order equation or a square first-order
/// system.
PrincipalPart principal_part(const std::vector<std::string>& equations);

}  // namespace fdverify::analysis
