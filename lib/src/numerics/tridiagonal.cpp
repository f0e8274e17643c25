#include "fdverify/tridiagonal.hpp"

#include "numerics/pivoted_band.hpp"

namespace fdverify {

struct TridiagonalSolver::Factors {
  PivotedBand pivoted;
};

TridiagonalSolver::TridiagonalSolver(const TridiagonalMatrix& matrix)
    : factors_(std::make_unique<Factors>()) {
  refactor(matrix);
}

TridiagonalSolver::TridiagonalSolver(TridiagonalSolver&&) noexcept = default;
TridiagonalSolver& TridiagonalSolver::operator=(TridiagonalSolver&&) noexcept = default;
TridiagonalSolver::~TridiagonalSolver() = default;

void TridiagonalSolver::refactor(const TridiagonalMatrix& matrix) {
  factors_->pivoted.factor(matrix);
}

void TridiagonalSolver::solve(std::span<double> x) { factors_->pivoted.solve(x); }

}  // namespace fdverify
