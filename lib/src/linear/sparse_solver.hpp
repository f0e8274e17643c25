#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "linear/band.hpp"

namespace fdverify {

/// Entries at one place add up.
struct MatrixEntry {
  std::size_t row = 0;
  std::size_t column = 0;
  double value = 0;
};

/// A direct solver for any square matrix, by the tridiagonal solver where that will do.
/// A singular matrix gives non-finite solutions.
class SparseSolver {
 public:
  /// Throws InputError if a plane grid of this size would take minutes and gigabytes to factor.
  static void require_size(std::size_t size);
  /// About the bytes of the factors, for one unknown on a line or a plane, where a row reaches so
  /// many nodes each way.
  static double bytes_needed(std::size_t dimension, double nodes, double reach);

  explicit SparseSolver(std::size_t size) : size_(size), band_(size, 1) {}
  /// Factors the matrix of a grid. Its boundary rows are of size 1 and the others of 1/h^2 or more,
  /// so they are first scaled alike, to pivot well.
  SparseSolver(std::size_t size, std::vector<MatrixEntry> entries);

  void factor(std::span<const MatrixEntry> entries);
  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> x);

 private:
  struct General;
  bool factor_tridiagonal(std::span<const MatrixEntry> entries);

  std::size_t size_;
  std::vector<double> row_scales_;  // empty if the rows are as given
  BandSolver band_;
  std::shared_ptr<General> general_;  // null while the matrix is tridiagonal
};

}  // namespace fdverify
