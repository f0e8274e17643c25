#include "linear/pivoted_band.hpp"

#include <algorithm>
#include <cmath>

namespace fdverify {

std::size_t PivotedBand::position(std::size_t unknown) const {
  const std::size_t n = pivots_.size();
  if (!cyclic_) return unknown;
  return 2 * unknown < n ? 2 * unknown : 2 * (n - 1 - unknown) + 1;
}

std::array<double, 5> PivotedBand::band_row(const TridiagonalMatrix& matrix, std::size_t row,
                                            std::size_t first_column) const {
  const std::size_t n = pivots_.size();
  std::array<double, 5> entries{};
  if (row >= n) return entries;
  std::size_t i = row;
  if (cyclic_) i = row % 2 == 0 ? row / 2 : n - 1 - row / 2;
  entries[row - first_column] = matrix.diagonal[i];
  if (cyclic_ || i > 0) entries[position(i > 0 ? i - 1 : n - 1) - first_column] += matrix.lower[i];
  if (cyclic_ || i + 1 < n) {
    entries[position(i + 1 < n ? i + 1 : 0) - first_column] += matrix.upper[i];
  }
  return entries;
}

template <std::size_t half_width>
void PivotedBand::eliminate(const TridiagonalMatrix& matrix) {
  // The rows that reach the current column, each from that column on.
  std::array<std::array<double, 5>, half_width + 1> rows{};
  for (std::size_t r = 0; r < half_width; ++r) rows[r] = band_row(matrix, r, 0);
  for (std::size_t column = 0; column < pivots_.size(); ++column) {
    rows[half_width] = band_row(matrix, column + half_width, column);
    Pivot& pivot = pivots_[column];
    pivot.swap = 0;
    for (std::size_t r = 1; r <= half_width; ++r) {
      if (std::abs(rows[r][0]) > std::abs(rows[pivot.swap][0]))
        pivot.swap = static_cast<std::uint8_t>(r);
    }
    std::swap(rows[0], rows[pivot.swap]);
    pivot.row = rows[0];
    pivot.row[0] = 1 / pivot.row[0];
    for (std::size_t r = 0; r < half_width; ++r) {
      pivot.multipliers[r] = rows[r + 1][0] * pivot.row[0];
      for (std::size_t k = 0; k < 2 * half_width; ++k) {
        rows[r][k] = rows[r + 1][k + 1] - pivot.multipliers[r] * pivot.row[k + 1];
      }
      rows[r][2 * half_width] = 0;
    }
  }
}

template <std::size_t half_width>
void PivotedBand::substitute() {
  const std::size_t n = pivots_.size();
  for (std::size_t i = 0; i < n; ++i) {
    const Pivot& pivot = pivots_[i];
    if (pivot.swap != 0) std::swap(work_[i], work_[i + pivot.swap]);
    for (std::size_t r = 0; r < half_width; ++r)
      work_[i + r + 1] -= pivot.multipliers[r] * work_[i];
  }
  std::fill_n(&work_[n], 2 * half_width, 0.0);
  for (std::size_t i = n; i-- > 0;) {
    double sum = work_[i];
    for (std::size_t k = 2 * half_width; k > 0; --k) sum -= pivots_[i].row[k] * work_[i + k];
    work_[i] = sum * pivots_[i].row[0];
  }
}

void PivotedBand::factor(const TridiagonalMatrix& matrix) {
  cyclic_ = matrix.cyclic;
  pivots_.resize(matrix.diagonal.size());
  work_.resize(pivots_.size() + 4);  // zeros past the end spare the last rows a special case
  cyclic_ ? eliminate<2>(matrix) : eliminate<1>(matrix);
}

void PivotedBand::solve(std::span<double> x) {
  for (std::size_t i = 0; i < x.size(); ++i) work_[position(i)] = x[i];
  cyclic_ ? substitute<2>() : substitute<1>();
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = work_[position(i)];
}

}  // namespace fdverify
