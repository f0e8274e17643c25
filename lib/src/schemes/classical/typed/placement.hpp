#pragma once

#include <vector>

#include "expr/formula.hpp"
#include "schemes/classical/engine/mesh.hpp"
#include "schemes/classical/typed/linear_equation.hpp"

namespace fdverify::classical {

/// coefficient*f(x + space*h, t + time*dt).
struct SourceTerm {
  int space = 0;
  double time = 0;
  Expr coefficient{};  ///< in x and t
};

// The formulas here have their new level at n + 1.

/// The highest order in h that a formula of this shape can have.
int order_bound(const Formula& formula, const Mesh& mesh);

/// Where a formula that does not mention the source must take it, and at what scale, to keep its
/// order. Throws InputError if the formula lacks the derivative that would set the scale.
std::vector<SourceTerm> place_source(const Formula& formula, const LinearEquation& equation,
                                     const Mesh& mesh);

/// A coefficient with the mesh's h and dt put in.
Expr on_mesh(const Expr& coefficient, const Mesh& mesh);

}  // namespace fdverify::classical
