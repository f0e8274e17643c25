#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/internal/expression.hpp"
#include "fdverify/problem.hpp"

namespace fdverify::typed {

/// A linear scalar equation with its derivatives worked out: the sum of
/// coefficient*(a derivative of u) equals the source.
struct LinearEquation {
  std::map<Partials, Expr> coefficients{};
  Expr source{};
  int time_order = 0;
  int space_order = 0;
  Partials leading{};                      ///< a derivative in space of that order
  bool mixed = false;                      ///< a term is differentiated in both space and time
  std::optional<std::string> nonlinear{};  ///< a term that does not fit

  [[nodiscard]] Expr coefficient(const Partials& partials) const;
  [[nodiscard]] Partials highest_in_time() const { return {0, 0, 0, time_order}; }
};

/// The problem must have one equation.
LinearEquation read_linear_equation(const Problem& problem);

/// The Taylor polynomial in t of the solution about the start, from the initial data and the
/// equation, which must not be mixed.
Expr initial_polynomial(const LinearEquation& equation, const Problem& problem, int degree);

/// For an equation in u_tt, (u(t + dt) - u(t - dt))/(2 dt) at the start, to this order in dt.
Expr central_initial_rate(const LinearEquation& equation, const Problem& problem, double dt,
                          int order);

}  // namespace fdverify::typed
