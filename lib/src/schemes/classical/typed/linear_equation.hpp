#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "fdverify/problem.hpp"

namespace fdverify::classical {

/// A linear scalar equation in x and t, with its derivatives worked out: the sum of
/// coefficient*(a derivative of u) equals the source.
struct LinearEquation {
  using Orders = std::pair<int, int>;  ///< in t, then in x

  std::map<Orders, Expr> coefficients{};
  Expr source{};
  int time_order = 0;
  int space_order = 0;
  bool mixed = false;                      ///< a term is differentiated by both x and t
  std::optional<std::string> nonlinear{};  ///< a term that does not fit

  [[nodiscard]] Expr coefficient(int in_t, int in_x) const;
};

/// The problem must pass shape_objection.
LinearEquation read_linear_equation(const Problem& problem);

/// For an equation in u_tt, (u(t + dt) - u(t - dt))/(2 dt) at the start, to this order in dt.
Expr central_initial_rate(const LinearEquation& equation, const Problem& problem, double dt,
                          int order);

}  // namespace fdverify::classical
