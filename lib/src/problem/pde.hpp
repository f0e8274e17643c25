#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "fdverify/internal/expression.hpp"

// The terms of an equation, recognised however it was arranged. Every scheme starts from these.

namespace fdverify {

/// Here w is any unknown, and g a function of the unknowns without their derivatives.
enum class TermKind : std::uint8_t {
  rate,       ///< w_t or w_tt
  reaction,   ///< g
  advection,  ///< w_x
  flux,       ///< dx(inner*g)
  diffusion,  ///< dx(inner*w_x) or dx(inner*w_y), and so also w_xx and w_xy
  other,      ///< w_xxx, w_xt, w_x^2, ...
};

/// outer*D_by(inner*operand). The two factors may hold unknowns, but not their derivatives.
struct PdeTerm {
  TermKind kind = TermKind::other;
  Expr outer{1.0};
  std::optional<std::size_t> by{};  ///< an axis; without it, inner is 1
  Expr inner{1.0};
  Expr operand{};
  std::optional<std::size_t> of{};  ///< the axis of an operand like w_x
  Term written{};                   ///< the term of rhs - lhs that this is, or is a part of

  /// The order in space, for any kind but `other`.
  [[nodiscard]] int order() const { return (by ? 1 : 0) + (of ? 1 : 0); }
  [[nodiscard]] bool mixed() const { return by && of && by != of; }
  [[nodiscard]] bool along(std::size_t axis) const { return by == axis || of == axis; }
  [[nodiscard]] bool linear() const {
    return operand->op == Op::unknown && !outer->has_unknown && !inner->has_unknown;
  }
};

/// The sum of the terms and the source is zero.
struct Pde {
  std::vector<PdeTerm> terms{};
  Expr source{};
  Expr leading{};  ///< the first of the highest rates, such as u_tt; 0 if there is none
  Expr mass{};     ///< its coefficient on the left side

  [[nodiscard]] int time_order() const { return leading->partials.back(); }
};

/// Which of dx(...), dy(...) and dz(...) are worked out. A linear dt(...) always is.
enum class WorkOut : std::uint8_t {
  none,     ///< and a flux is not multiplied out, which could cost it digits
  uniform,  ///< those of data, and of a linear flux that is uniform along the axis: dx(2*u) is
            ///< 2*u_x
  all,
};

/// Refuses nothing: each scheme says which terms it cannot take.
Pde recognise(const Equation& equation, WorkOut work_out);

/// Whether it is zero everywhere, by its form or by the values of its parameters.
inline bool vanishes(const Expr& e) { return constant_value(e) == 0.0; }

}  // namespace fdverify
