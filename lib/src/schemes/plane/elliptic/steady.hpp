#pragma once

#include <vector>

#include "linear/fast/poisson.hpp"
#include "schemes/plane/space/differences.hpp"
#include "schemes/plane/space/objections.hpp"

namespace fdverify::plane {

/// Also unless the equation is elliptic all over the domain.
std::optional<Objection> elliptic_objection(const Problem& problem, const ProblemClass& solved);

/// Solves space*u = load with the problem's conditions. If they fix u only up to a constant, this
/// checks that the data are compatible, and gives the first node the problem's anchor.
std::vector<double> solve_steady(const GridProblem& steady, const Differences& space,
                                 std::vector<double> load);

/// The same for a stencil of constants, where every side is Dirichlet or periodic.
std::vector<double> solve_steady(const GridProblem& steady, const SeparableStencil& stencil,
                                 std::vector<double> load);

/// By Newton's method. Throws InputError if it finds no solution.
std::vector<double> solve_nonlinear(const GridProblem& steady, Convection convection);

// With Neumann or periodic sides all round and no term in u itself, any constant may be added to a
// solution, and there is one only if the source balances the flux through the sides.

bool has_free_constant(const GridProblem& steady, const BoxMatrix& matrix);

struct BalancedSolution {
  std::vector<double> u{};
  double imbalance = 0;  ///< the constant that had to be taken off the load
  double scale = 0;      ///< the size of the data, against which the imbalance is round-off
};

/// Even compatible data miss the discrete condition by O(h^2). So this solves
/// space*u = load - imbalance, with u = anchor at the first node.
BalancedSolution solve_anchored(const GridProblem& steady, const Differences& space,
                                std::vector<double> load, double anchor);

/// Throws InputError unless the imbalance tends to zero as the grid is refined.
void require_compatible(const Problem& problem, const Resolution& resolution);

}  // namespace fdverify::plane
