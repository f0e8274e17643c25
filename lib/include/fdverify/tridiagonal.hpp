#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace fdverify {

/// Row i reads lower[i]*x[i-1] + diagonal[i]*x[i] + upper[i]*x[i+1]. All three have one size.
struct TridiagonalMatrix {
  std::span<const double> lower{};
  std::span<const double> diagonal{};
  std::span<const double> upper{};
  /// If so, lower.front() and upper.back() wrap round; if not, they are ignored.
  bool cyclic = false;
};

/// Factors once, with pivoting where the matrix needs it, and then solves without allocating.
/// A singular matrix gives non-finite solutions, not an exception.
class TridiagonalSolver {
 public:
  explicit TridiagonalSolver(const TridiagonalMatrix& matrix);
  TridiagonalSolver(TridiagonalSolver&&) noexcept;
  TridiagonalSolver& operator=(TridiagonalSolver&&) noexcept;
  ~TridiagonalSolver();

  /// Takes new coefficients of the same size, reusing the storage.
  void refactor(const TridiagonalMatrix& matrix);
  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> x);

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace fdverify
