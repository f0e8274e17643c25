#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/internal/expression.hpp"

namespace fdverify::plane {

/// outer*D_by(inner*D_of u), where each derivative is along an axis or absent. So u_x has `of`
/// alone, dx(a*u) has `by` alone, and u_xx, u_xy and dx(k*u_x) have both.
struct SpaceTerm {
  Expr outer{1.0};
  std::optional<std::size_t> by{};
  Expr inner{1.0};
  std::optional<std::size_t> of{};
  Expr atom{};  ///< as it stands in the equation, for messages

  [[nodiscard]] int order() const { return (by ? 1 : 0) + (of ? 1 : 0); }
  [[nodiscard]] bool mixed() const { return by && of && by != of; }
  [[nodiscard]] bool along(std::size_t axis) const { return by == axis || of == axis; }
};

/// inertia*u_tt + rate*u_t = terms + nonlinear + source, divided through by the coefficient of its
/// highest time derivative.
struct PlaneEquation {
  int time_derivatives = 0;
  Expr rate{};
  std::vector<SpaceTerm> terms{};
  std::vector<Term> nonlinear{};  ///< in u and its first and second derivatives, without dx(...)
  Expr source{};
  std::vector<Expr> foreign{};  ///< the atoms that fit none of these
};

/// Sorts the terms of a scalar problem's equation.
PlaneEquation read_equation(const Problem& problem);

/// The term that is this bare derivative of the unknown, if it is one in space of order up to 2.
std::optional<SpaceTerm> derivative_term(const Expr& atom);

/// The sum of the nonlinear terms, and the derivatives of the unknown that it depends on.
Expr nonlinear_sum(const PlaneEquation& equation);
std::vector<SpaceTerm> nonlinear_arguments(const PlaneEquation& equation);

/// xx*u_xx + yy*u_yy + u*u.
struct Helmholtz {
  double xx = 0;
  double yy = 0;
  double u = 0;
};

/// Whether the term is a constant times u_xx, u_yy or u.
bool is_helmholtz_term(const SpaceTerm& term);
/// The coefficients, if every term is of that kind.
std::optional<Helmholtz> as_helmholtz(const PlaneEquation& equation);

}  // namespace fdverify::plane
