#include "linear/band.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "kernels/subnormals.hpp"

namespace fdverify {
namespace {

/// Calls use(width), with a constant for the narrowest bands so that their loops unroll.
void with_width(std::size_t width, const auto& use) {
  if (width == 1) return use(std::integral_constant<std::size_t, 1>());
  if (width == 2) return use(std::integral_constant<std::size_t, 2>());
  if (width == 4) return use(std::integral_constant<std::size_t, 4>());
  use(width);
}

}  // namespace

std::size_t BandLU::position(std::size_t unknown) const {
  if (!cyclic_) return unknown;
  return 2 * unknown < swaps_.size() ? 2 * unknown : 2 * (swaps_.size() - 1 - unknown) + 1;
}

// Entry (i, j) is rows_[3*below*i + below + j]. Zeros past the end spare the last rows a special
// case.
void BandLU::eliminate(auto below) {
  const std::size_t down = 3 * below;
  for (std::size_t k = 0; k < swaps_.size(); ++k) {
    double* const a = &rows_[down * k + below + k];
    std::size_t pivot = 0;
    for (std::size_t r = 1; r <= below; ++r) {
      if (std::abs(a[down * r]) > std::abs(a[down * pivot])) pivot = r;
    }
    swaps_[k] = static_cast<std::uint32_t>(pivot);
    for (std::size_t c = 0; c <= 2 * below && pivot != 0; ++c) std::swap(a[c], a[down * pivot + c]);
    a[0] = 1 / a[0];
    for (std::size_t r = 1; r <= below; ++r) {
      const double multiplier = a[down * r] *= a[0];
      for (std::size_t c = 1; c <= 2 * below; ++c) a[down * r + c] -= multiplier * a[c];
    }
  }
}

void BandLU::substitute(auto below) {
  const std::size_t down = 3 * below, n = swaps_.size();
  for (std::size_t k = 0; k < n; ++k) {
    const double* const a = &rows_[down * k + below + k];
    if (swaps_[k] != 0) std::swap(work_[k], work_[k + swaps_[k]]);
    const double known = work_[k];
    for (std::size_t r = 1; r <= below; ++r) work_[k + r] -= a[down * r] * known;
  }
  std::fill_n(&work_[n], 2 * below, 0.0);
  for (std::size_t k = n; k-- > 0;) {
    const double* const a = &rows_[down * k + below + k];
    double sum = work_[k];
    for (std::size_t c = 2 * below; c > 0; --c) sum -= a[c] * work_[k + c];
    work_[k] = sum * a[0];
  }
}

void BandLU::factor(std::span<const std::span<const double>> diagonals, bool cyclic) {
  const std::size_t n = diagonals.front().size(), half_width = diagonals.size() / 2;
  cyclic_ = cyclic;
  below_ = cyclic ? 2 * half_width : half_width;
  rows_.assign((n + below_) * (3 * below_ + 1), 0.0);
  swaps_.resize(n);
  work_.resize(n + 2 * below_ + 1);
  for (std::size_t i = 0; i < n; ++i) {
    double* const row = &rows_[3 * below_ * position(i) + below_];
    for (std::size_t d = 0; d < diagonals.size(); ++d) {
      if (i + d >= half_width && i + d < n + half_width) {
        row[position(i + d - half_width)] += diagonals[d][i];
      } else if (cyclic) {
        row[position((i + d + (n - 1) * half_width) % n)] += diagonals[d][i];
      }
    }
  }
  with_width(below_, [this](auto below) { eliminate(below); });
}

void BandLU::solve(std::span<double> x) {
  const kernels::FlushSubnormals flush;
  for (std::size_t i = 0; i < x.size(); ++i) work_[position(i)] = x[i];
  with_width(below_, [this](auto below) { substitute(below); });
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = work_[position(i)];
}

std::span<double> BandSolver::diagonal(std::ptrdiff_t offset) {
  const auto index = static_cast<std::size_t>(static_cast<std::ptrdiff_t>(half_width_) + offset);
  return std::span(values_).subspan(index * size_, size_);
}

void BandSolver::factor(bool cyclic) {
  const auto reach = static_cast<std::ptrdiff_t>(half_width_);
  diagonals_.clear();
  for (std::ptrdiff_t k = -reach; k <= reach; ++k) diagonals_.emplace_back(diagonal(k));
  if (half_width_ != 1) {
    wide_.factor(diagonals_, cyclic);
  } else if (tridiagonal_) {
    tridiagonal_->refactor({diagonals_[0], diagonals_[1], diagonals_[2], cyclic});
  } else {
    tridiagonal_.emplace(TridiagonalMatrix{diagonals_[0], diagonals_[1], diagonals_[2], cyclic});
  }
}

}  // namespace fdverify
