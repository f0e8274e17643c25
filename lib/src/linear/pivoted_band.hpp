#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "fdverify/tridiagonal.hpp"

namespace fdverify {

/// Gaussian elimination with partial pivoting, for any tridiagonal matrix. A cyclic one is taken in
/// the order 0, n-1, 1, n-2, ..., which makes it a band with two diagonals on each side. Splitting
/// off its corners instead would fail where the rest is singular, as for downwind differences.
class PivotedBand {
 public:
  void factor(const TridiagonalMatrix& matrix);
  void solve(std::span<double> x);

 private:
  /// The elimination of one column.
  struct Pivot {
    std::array<double, 5> row{};  ///< of U, from the diagonal on; the diagonal is inverted
    std::array<double, 2> multipliers{};
    std::uint8_t swap = 0;  ///< how far below the pivot row was
  };

  template <std::size_t half_width>
  void eliminate(const TridiagonalMatrix& matrix);
  template <std::size_t half_width>
  void substitute();
  [[nodiscard]] std::size_t position(std::size_t unknown) const;
  [[nodiscard]] std::array<double, 5> band_row(const TridiagonalMatrix& matrix, std::size_t row,
                                               std::size_t first_column) const;

  std::vector<Pivot> pivots_;
  std::vector<double> work_;
  bool cyclic_ = false;
};

}  // namespace fdverify
