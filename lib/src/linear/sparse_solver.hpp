#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "fdverify/tridiagonal.hpp"

namespace fdverify::lines {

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
  explicit SparseSolver(std::size_t size);
  ~SparseSolver();

  void factor(std::span<const MatrixEntry> entries);
  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> x);

 private:
  struct General;
  bool factor_tridiagonal(std::span<const MatrixEntry> entries);

  std::size_t size_;
  std::vector<double> bands_;
  std::optional<TridiagonalSolver> tridiagonal_;
  std::unique_ptr<General> general_;  // null while the matrix is tridiagonal
};

}  // namespace fdverify::lines
