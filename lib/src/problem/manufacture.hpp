#pragma once

#include <vector>

#include "fdverify/grid.hpp"

namespace fdverify {

/// The expression with the exact solution in place of the unknowns.
Expr on_exact(const Expr& e, const PosedProblem& posed);

/// lhs - rhs on the exact solution, and exactly 0 where that solves the equation as it stands.
Expr manufactured_source(const Equation& equation, const PosedProblem& posed);

/// The values at `count` points spread evenly through the domain and the time span, none on the
/// boundary. The points are the same for every expression.
std::vector<double> probe(const Expr& e, const Problem& problem, std::size_t count);

}  // namespace fdverify
