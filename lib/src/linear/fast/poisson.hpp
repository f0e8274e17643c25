#pragma once

#include <cstddef>
#include <span>

namespace fdverify {

/// x*Dx + y*Dy + cross*Dx*Dy + shift, where Dx u = u[i-1,j] - 2*u[i,j] + u[i+1,j]. The five-point
/// Laplacian has x = y = 1/h^2.
struct SeparableStencil {
  double x = 0;
  double y = 0;
  double cross = 0;
  double shift = 0;

  [[nodiscard]] double weight(int di, int dj) const;
  /// Whether all its eigenvalues have one sign, on every grid.
  [[nodiscard]] bool definite() const;
};

/// Solves stencil*u = f on n by n intervals in O(n^2*log(n)), for a definite stencil. On entry the
/// (n + 1)^2 values hold u on the boundary and f inside; on return they hold u.
void solve_poisson(const SeparableStencil& stencil, std::size_t n, std::span<double> values);

}  // namespace fdverify
