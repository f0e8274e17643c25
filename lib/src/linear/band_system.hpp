#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "fdverify/tridiagonal.hpp"

namespace fdverify::classical {

/// The matrix of an implicit step: a band of any width, perhaps cyclic. It is filled, factored
/// with pivoting, and solved many times; only the first round allocates.
class BandSystem {
 public:
  BandSystem(std::size_t size, std::size_t half_width, bool cyclic);

  void clear();
  /// Element j is the weight of unknown j + offset in row j.
  std::span<double> diagonal(std::ptrdiff_t offset);
  void factor();
  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> x);

 private:
  [[nodiscard]] std::size_t position(std::size_t unknown) const;
  double& factor_entry(std::size_t row, std::size_t column);
  void factor_wide();

  std::size_t size_;
  std::size_t half_width_;
  bool cyclic_;
  std::vector<double> diagonals_;
  std::optional<TridiagonalSolver> tridiagonal_;

  // A wider band. A cyclic one is taken in the order 0, n-1, 1, n-2, ..., which closes the ring
  // at the price of twice the width.
  std::size_t below_;
  std::vector<double> factors_;
  std::vector<std::size_t> pivots_;
  std::vector<double> work_;
};

}  // namespace fdverify::classical
