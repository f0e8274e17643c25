#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "fdverify/internal/norms.hpp"
#include "fdverify/tridiagonal.hpp"

namespace fdverify::kernels {

/// Elimination without pivoting, as the two recurrences
///   y[i] = scale[i]*b[i] + down[i]*y[i-1],   x[i] = y[i] + up[i]*x[i+1].
/// Each is a chain in which every row waits for the last, so the rows are cut into segments that
/// run side by side in the vector lanes. A few rows are left over at the end.
struct ThomasFactors {
  static constexpr std::size_t segments = 8;

  std::size_t length = 0;  ///< of a segment: a multiple of 8
  /// Row r of segment s stands at r*segments + s; the rows left over keep their places.
  AlignedVector scale{};
  AlignedVector down{};
  AlignedVector up{};
  AlignedVector work{};
  std::array<double, segments> down_gain{};  ///< the product of `down` over each segment
  std::array<double, segments> up_gain{};
};

/// The most by which a solve without pivoting may magnify rounding errors. Diagonally dominant and
/// positive definite matrices of difference schemes stay near 1.
inline constexpr double tolerated_growth = 32;

/// Factors a matrix that is not cyclic. False if it needs pivoting.
[[nodiscard]] bool factor_thomas(const TridiagonalMatrix& matrix, ThomasFactors& factors);

/// Replaces the right-hand side by the solution.
void solve_thomas(ThomasFactors& factors, std::span<double> x);

}  // namespace fdverify::kernels
