#pragma once

#include <string>
#include <vector>

#include "fdverify/internal/expression.hpp"
#include "fdverify/problem.hpp"

namespace fdverify::analysis {

/// coefficient times a derivative of an unknown.
struct LinearTerm {
  std::string unknown{};
  Partials partials{};
  Expr coefficient{};

  [[nodiscard]] int space_order() const { return partials[0] + partials[1] + partials[2]; }
  [[nodiscard]] int time_order() const { return partials[3]; }
};

/// The terms of lhs - rhs for a small disturbance of the given state. Unknowns that the state
/// leaves out stay in the coefficients.
std::vector<LinearTerm> linearised(const Equation& equation, const Substitutions& state = {});

/// Whether the equation is linear, with constant coefficients.
bool has_constant_coefficients(const Equation& equation);

/// Replaces x, y, z and t by parameters of the same names, whose values are 1 unless given.
Expr frozen_at(const Expr& e, const Values& point);
/// The same in an equation, by plain numbers. Its form is kept.
Equation frozen_at(Equation equation, const Values& point);

/// The constant-coefficient terms of a scalar equation near a point, which gives the unknown's
/// value too. Those that vanish there are left out.
std::vector<LinearTerm> frozen_terms(const Equation& equation, const std::string& unknown,
                                     const Values& point);

}  // namespace fdverify::analysis
