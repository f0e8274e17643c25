#include "linear/band_system.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/subnormals.hpp"

namespace fdverify::classical {

BandSystem::BandSystem(std::size_t size, std::size_t half_width, bool cyclic)
    : size_(size),
      half_width_(std::max<std::size_t>(half_width, 1)),
      cyclic_(cyclic),
      diagonals_((2 * half_width_ + 1) * size),
      below_(cyclic ? 2 * half_width_ : half_width_) {}

void BandSystem::clear() { std::fill(diagonals_.begin(), diagonals_.end(), 0.0); }

std::span<double> BandSystem::diagonal(std::ptrdiff_t offset) {
  const auto index = static_cast<std::size_t>(static_cast<std::ptrdiff_t>(half_width_) + offset);
  return std::span(diagonals_).subspan(index * size_, size_);
}

void BandSystem::factor() {
  if (half_width_ > 1) {
    factor_wide();
    return;
  }
  const TridiagonalMatrix matrix{diagonal(-1), diagonal(0), diagonal(1), cyclic_};
  if (tridiagonal_) {
    tridiagonal_->refactor(matrix);
  } else {
    tridiagonal_.emplace(matrix);
  }
}

std::size_t BandSystem::position(std::size_t unknown) const {
  if (!cyclic_) return unknown;
  return 2 * unknown < size_ ? 2 * unknown : 2 * (size_ - 1 - unknown) + 1;
}

/// Row exchanges widen the band above the diagonal to twice that below it.
double& BandSystem::factor_entry(std::size_t row, std::size_t column) {
  return factors_[row * (3 * below_ + 1) + (column + below_ - row)];
}

void BandSystem::factor_wide() {
  factors_.assign(size_ * (3 * below_ + 1), 0.0);
  pivots_.resize(size_);
  work_.resize(size_);
  for (std::size_t d = 0; d <= 2 * half_width_; ++d) {
    for (std::size_t row = 0; row < size_; ++row) {
      const bool inside = row + d >= half_width_ && row + d < size_ + half_width_;
      if (!inside && !cyclic_) continue;
      const std::size_t column = (row + d + (size_ - 1) * half_width_) % size_;
      factor_entry(position(row), position(column)) += diagonals_[d * size_ + row];
    }
  }
  for (std::size_t k = 0; k < size_; ++k) {
    const std::size_t rows = std::min(size_, k + below_ + 1);
    const std::size_t columns = std::min(size_, k + 2 * below_ + 1);
    std::size_t& pivot = pivots_[k];
    pivot = k;
    for (std::size_t row = k + 1; row < rows; ++row) {
      if (std::abs(factor_entry(row, k)) > std::abs(factor_entry(pivot, k))) pivot = row;
    }
    for (std::size_t c = k; c < columns; ++c) std::swap(factor_entry(k, c), factor_entry(pivot, c));
    const double inverse = factor_entry(k, k) = 1 / factor_entry(k, k);
    for (std::size_t row = k + 1; row < rows; ++row) {
      const double multiplier = factor_entry(row, k) *= inverse;
      for (std::size_t c = k + 1; c < columns; ++c) {
        factor_entry(row, c) -= multiplier * factor_entry(k, c);
      }
    }
  }
}

void BandSystem::solve(std::span<double> x) {
  if (tridiagonal_) {
    tridiagonal_->solve(x);
    return;
  }
  const kernels::FlushSubnormals flush;
  for (std::size_t i = 0; i < size_; ++i) work_[position(i)] = x[i];
  for (std::size_t k = 0; k < size_; ++k) {
    std::swap(work_[k], work_[pivots_[k]]);
    for (std::size_t row = k + 1; row < std::min(size_, k + below_ + 1); ++row) {
      work_[row] -= factor_entry(row, k) * work_[k];
    }
  }
  for (std::size_t k = size_; k-- > 0;) {
    double sum = work_[k];
    for (std::size_t c = std::min(size_ - 1, k + 2 * below_); c > k; --c) {
      sum -= factor_entry(k, c) * work_[c];
    }
    work_[k] = sum * factor_entry(k, k);
  }
  for (std::size_t i = 0; i < size_; ++i) x[i] = work_[position(i)];
}

}  // namespace fdverify::classical
