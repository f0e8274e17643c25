#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "fdverify/tridiagonal.hpp"

namespace fdverify {

/// Gaussian elimination with partial pivoting, for any band matrix. A cyclic one is taken in the
/// order 0, n-1, 1, n-2, ..., which closes the ring at the price of twice the width. Splitting off
/// its corners instead would fail where the rest is singular, as for downwind differences.
class BandLU {
 public:
  /// Of 2*w + 1 diagonals, diagonals[d][i] is the weight of unknown i + d - w in row i.
  void factor(std::span<const std::span<const double>> diagonals, bool cyclic);
  /// Replaces the right-hand side by the solution, which is not finite if the matrix is singular.
  void solve(std::span<double> x);

 private:
  [[nodiscard]] std::size_t position(std::size_t unknown) const;
  void eliminate(auto below);
  void substitute(auto below);

  bool cyclic_ = false;
  std::size_t below_ = 0;  // diagonals under the main one; row exchanges put twice as many above it
  std::vector<double> rows_;          // of L and U, with the diagonal inverted
  std::vector<std::uint32_t> swaps_;  // how far below each row its pivot was
  std::vector<double> work_;
};

/// A band matrix that is filled, factored and solved many times; only the first round allocates.
/// Three diagonals go to the tridiagonal solver, which pivots only if it must.
class BandSolver {
 public:
  BandSolver(std::size_t size, std::size_t half_width) : size_(size), half_width_(half_width) {}

  /// Starts a matrix of zeros.
  void clear() { values_.assign((2 * half_width_ + 1) * size_, 0.0); }
  /// Element j is the weight of unknown j + offset in row j.
  std::span<double> diagonal(std::ptrdiff_t offset);
  void factor(bool cyclic);
  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> x) { tridiagonal_ ? tridiagonal_->solve(x) : wide_.solve(x); }

 private:
  std::size_t size_;
  std::size_t half_width_;
  std::vector<double> values_;
  std::vector<std::span<const double>> diagonals_;
  std::optional<TridiagonalSolver> tridiagonal_;
  BandLU wide_;
};

}  // namespace fdverify
