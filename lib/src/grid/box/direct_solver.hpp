#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linear/sparse_solver.hpp"

namespace fdverify::plane {

using lines::MatrixEntry;

/// Sparse elimination for the matrix of a grid. A singular one gives non-finite solutions.
class DirectSolver {
 public:
  /// Throws InputError if a plane grid of this size would take minutes and gigabytes to factor.
  static void require_size(std::size_t size);

  DirectSolver(std::size_t size, std::vector<MatrixEntry> entries);

  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> x);

 private:
  std::vector<double> row_scales_;
  std::unique_ptr<lines::SparseSolver> factors_;
};

}  // namespace fdverify::plane
