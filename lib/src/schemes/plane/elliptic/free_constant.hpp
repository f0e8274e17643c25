#pragma once

#include <vector>

#include "schemes/plane/elliptic/steady.hpp"

// With Neumann or periodic sides all round and no term in u itself, any constant may be added to a
// solution, and there is one only if the source balances the flux through the sides.

namespace fdverify::plane {

bool has_free_constant(const Steady& steady, const BoxMatrix& matrix);

struct BalancedSolution {
  std::vector<double> u{};
  double imbalance = 0;  ///< the constant that had to be taken off the load
  double scale = 0;      ///< the size of the data, against which the imbalance is round-off
};

/// Even compatible data miss the discrete condition by O(h^2). So this solves
/// space*u = load - imbalance, with u = anchor at the first node.
BalancedSolution solve_anchored(const Steady& steady, const Differences& space,
                                std::vector<double> load, double anchor);

/// Throws InputError unless the imbalance tends to zero as the grid is refined.
void require_compatible(const Problem& problem, const Resolution& resolution);

}  // namespace fdverify::plane
