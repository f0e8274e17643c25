#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "fdverify/expression.hpp"

namespace fdverify {

/// coefficient*u[j + space[0], n + time], or in 2D u[i + space[0], j + space[1], n + time].
struct FormulaTerm {
  std::array<int, 2> space{};
  int time = 0;
  Expr coefficient{};  ///< in the variables h and dt (and perhaps x, y, t) and the parameters
};

/// A linear difference formula: the sum of `terms` equals the sum of `source_terms`.
struct Formula {
  std::size_t dimension = 1;
  bool steady = false;  ///< no index is n
  std::vector<FormulaTerm> terms{};
  /// Values of the source, written f[j,n]; empty if the formula does not mention it.
  std::vector<FormulaTerm> source_terms{};
};

/// Reads "(u[j,n+1] - u[j,n])/dt + a*(u[j,n] - u[j-1,n])/h = 0". The scope gives the unknown and
/// the parameters. Throws InputError if the formula is nonlinear or has only one time level.
Formula parse_formula(std::string_view text, Scope scope);

}  // namespace fdverify
