#include "linear/sparse_solver.hpp"

#include <fmt/core.h>

#include <Eigen/SparseCore>
#include <Eigen/SparseLU>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "fdverify/error.hpp"

namespace fdverify {

struct SparseSolver::General {
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
  Eigen::VectorXd right_side;
  Eigen::VectorXd solution;
};

void SparseSolver::require_size(std::size_t size) {
  constexpr std::size_t most_unknowns = 400'000;
  if (size <= most_unknowns) return;
  throw InputError(fmt::format("this problem needs a direct solver, which is limited to {} nodes; "
                               "this level has {}",
                               most_unknowns, size),
                   {.key = "refine.n"});
}

// Fitted to the peak memory of reaches from 1 to 30, on up to 400,000 nodes.
double SparseSolver::bytes_needed(std::size_t dimension, double nodes, double reach) {
  return dimension == 1 ? (500 + 250 * reach) * nodes : 280 * reach * std::pow(nodes, 1.2);
}

SparseSolver::SparseSolver(std::size_t size, std::vector<MatrixEntry> entries)
    : SparseSolver(size) {
  std::vector<double> scales(size);
  for (const MatrixEntry& entry : entries) scales[entry.row] += std::abs(entry.value);
  for (double& scale : scales) scale = scale > 0 ? std::exp2(-std::logb(scale)) : 1;
  for (MatrixEntry& entry : entries) entry.value *= scales[entry.row];
  factor(entries);
  row_scales_ = std::move(scales);
}

bool SparseSolver::factor_tridiagonal(std::span<const MatrixEntry> entries) {
  if (size_ < 3) return false;
  band_.clear();
  const std::array diagonals{band_.diagonal(-1), band_.diagonal(0), band_.diagonal(1)};
  for (const auto& [row, column, value] : entries) {
    const std::size_t d = (column + size_ + 1 - row) % size_;
    if (d > 2) return false;
    diagonals[d][row] += value;
  }
  band_.factor(diagonals[0].front() != 0 || diagonals[2].back() != 0);
  return true;
}

void SparseSolver::factor(std::span<const MatrixEntry> entries) {
  general_.reset();
  row_scales_.clear();
  if (factor_tridiagonal(entries)) return;

  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const auto& [row, column, value] : entries) {
    triplets.emplace_back(static_cast<int>(row), static_cast<int>(column), value);
  }
  Eigen::SparseMatrix<double> matrix(static_cast<int>(size_), static_cast<int>(size_));
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  general_ = std::make_shared<General>();
  general_->lu.compute(matrix);
}

void SparseSolver::solve(std::span<double> x) {
  for (std::size_t i = 0; i < row_scales_.size(); ++i) x[i] *= row_scales_[i];
  if (!general_) {
    band_.solve(x);
  } else if (general_->lu.info() != Eigen::Success) {
    std::ranges::fill(x, std::numeric_limits<double>::quiet_NaN());
  } else {
    general_->right_side.resize(static_cast<Eigen::Index>(size_));
    std::ranges::copy(x, general_->right_side.data());
    general_->solution = general_->lu.solve(general_->right_side);
    std::copy_n(general_->solution.data(), size_, x.begin());
  }
}

}  // namespace fdverify
