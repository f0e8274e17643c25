#include "linear/sparse_solver.hpp"

#include <Eigen/SparseCore>
#include <Eigen/SparseLU>
#include <algorithm>
#include <limits>

namespace fdverify::lines {

struct SparseSolver::General {
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
  Eigen::VectorXd right_side;
  Eigen::VectorXd solution;
};

SparseSolver::SparseSolver(std::size_t size) : size_(size) {}
SparseSolver::~SparseSolver() = default;

bool SparseSolver::factor_tridiagonal(std::span<const MatrixEntry> entries) {
  if (size_ < 3) return false;
  bands_.assign(3 * size_, 0);
  for (const auto& [row, column, value] : entries) {
    const std::size_t band = (column + size_ + 1 - row) % size_;
    if (band > 2) return false;
    bands_[band * size_ + row] += value;
  }
  const std::span<const double> bands = bands_;
  const TridiagonalMatrix matrix{bands.first(size_), bands.subspan(size_, size_), bands.last(size_),
                                 bands.front() != 0 || bands.back() != 0};
  if (tridiagonal_) {
    tridiagonal_->refactor(matrix);
  } else {
    tridiagonal_.emplace(matrix);
  }
  return true;
}

void SparseSolver::factor(std::span<const MatrixEntry> entries) {
  general_.reset();
  if (factor_tridiagonal(entries)) return;

  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const auto& [row, column, value] : entries) {
    triplets.emplace_back(static_cast<int>(row), static_cast<int>(column), value);
  }
  Eigen::SparseMatrix<double> matrix(static_cast<int>(size_), static_cast<int>(size_));
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  general_ = std::make_unique<General>();
  general_->lu.compute(matrix);
}

void SparseSolver::solve(std::span<double> x) {
  if (!general_) {
    tridiagonal_->solve(x);
  } else if (general_->lu.info() != Eigen::Success) {
    std::ranges::fill(x, std::numeric_limits<double>::quiet_NaN());
  } else {
    general_->right_side.resize(static_cast<Eigen::Index>(size_));
    std::ranges::copy(x, general_->right_side.data());
    general_->solution = general_->lu.solve(general_->right_side);
    std::copy_n(general_->solution.data(), size_, x.begin());
  }
}

}  // namespace fdverify::lines
