#pragma once

#include <array>
#include <vector>

#include "fdverify/internal/expression.hpp"
#include "schemes/stencil/formula/linear_equation.hpp"

namespace fdverify::typed {

/// The steps of one level.
struct Spacing {
  const Problem* problem = nullptr;
  double h = 0;
  double dt = 0;
};

/// coefficient*f(x + space[0]*h, y + space[1]*h, t + time*dt).
struct SourceTerm {
  std::array<int, 2> space{};
  double time = 0;
  Expr coefficient{};  ///< in x, y and t
};

// The formulas here have their new level at n + 1.

/// The highest order in h that a formula of this shape can have.
int order_bound(const Formula& formula, const Spacing& mesh);

/// Where a formula that does not mention the source must take it, and at what scale, to keep its
/// order. Throws InputError if the formula lacks the derivative that would set the scale.
std::vector<SourceTerm> place_source(const Formula& formula, const LinearEquation& equation,
                                     const Spacing& mesh);

/// A coefficient with the mesh's h and dt put in.
Expr on_mesh(const Expr& coefficient, const Spacing& mesh);

}  // namespace fdverify::typed
