#include "fdverify/tridiagonal.hpp"

#include <fmt/core.h>

#include <array>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/internal/norms.hpp"
#include "kernels/combine.hpp"
#include "kernels/thomas.hpp"
#include "linear/band.hpp"

namespace fdverify {

/// A cyclic matrix as an open one, T, with a border: its last row and column. With y = T^-1 b and
/// z = T^-1 (the last column), x = y - x_last*z, and the last row then gives x_last.
class CyclicBorder {
 public:
  /// False if the matrix needs pivoting.
  bool factor(const TridiagonalMatrix& matrix, kernels::ThomasFactors& open) {
    const std::size_t n = matrix.diagonal.size();
    if (n < 3) return false;
    const std::size_t last = n - 1;
    const TridiagonalMatrix inner{matrix.lower.first(last), matrix.diagonal.first(last),
                                  matrix.upper.first(last)};
    if (!kernels::factor_thomas(inner, open)) return false;
    z_.assign(last, 0.0);
    z_.front() = matrix.lower.front();
    z_.back() = matrix.upper[last - 1];
    kernels::solve_thomas(open, z_);
    lower_ = matrix.lower[last];
    upper_ = matrix.upper[last];
    pivot_ = matrix.diagonal[last] - last_row_times(z_);
    return max_abs(z_) <= kernels::tolerated_growth;
  }

  void solve(kernels::ThomasFactors& open, std::span<double> x) const {
    const std::span<double> y = x.first(z_.size());
    kernels::solve_thomas(open, y);
    x.back() = (x.back() - last_row_times(y)) / pivot_;
    kernels::combine({{1, y}, {-x.back(), z_}}, y);
  }

 private:
  [[nodiscard]] double last_row_times(std::span<const double> v) const {
    return upper_ * v.front() + lower_ * v.back();
  }

  std::vector<double> z_;
  double lower_ = 0;
  double upper_ = 0;
  double pivot_ = 0;
};

struct TridiagonalSolver::Factors {
  std::size_t size = 0;
  bool cyclic = false;
  bool pivoting = false;
  kernels::ThomasFactors open{};
  CyclicBorder border{};
  BandLU pivoted{};
};

TridiagonalSolver::TridiagonalSolver(const TridiagonalMatrix& matrix)
    : factors_(std::make_unique<Factors>()) {
  refactor(matrix);
}

TridiagonalSolver::TridiagonalSolver(TridiagonalSolver&&) noexcept = default;
TridiagonalSolver& TridiagonalSolver::operator=(TridiagonalSolver&&) noexcept = default;
TridiagonalSolver::~TridiagonalSolver() = default;

void TridiagonalSolver::refactor(const TridiagonalMatrix& matrix) {
  const std::size_t n = matrix.diagonal.size();
  if (matrix.lower.size() != n || matrix.upper.size() != n) {
    throw InputError(fmt::format(
        "a tridiagonal matrix needs one entry a row in each diagonal, but lower, diagonal and "
        "upper have {}, {} and {}",
        matrix.lower.size(), n, matrix.upper.size()));
  }
  Factors& f = *factors_;
  f.size = n;
  f.cyclic = matrix.cyclic;
  f.pivoting =
      !(f.cyclic ? f.border.factor(matrix, f.open) : kernels::factor_thomas(matrix, f.open));
  if (f.pivoting)
    f.pivoted.factor(std::array{matrix.lower, matrix.diagonal, matrix.upper}, f.cyclic);
}

void TridiagonalSolver::solve(std::span<double> x) {
  Factors& f = *factors_;
  if (x.size() != f.size) {
    throw InputError(fmt::format("the right-hand side has {} entries, but the matrix has {} rows",
                                 x.size(), f.size));
  }
  if (f.pivoting) {
    f.pivoted.solve(x);
  } else if (f.cyclic) {
    f.border.solve(f.open, x);
  } else {
    kernels::solve_thomas(f.open, x);
  }
}

}  // namespace fdverify
