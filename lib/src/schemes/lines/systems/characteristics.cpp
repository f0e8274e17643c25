#include "schemes/lines/systems/characteristics.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace fdverify::lines {
namespace {

/// Relative to the whole: what the round-off in an eigenvalue or eigenvector can reach.
constexpr double negligible_share = 1e-9;

Eigen::MatrixXd square_matrix(const SmallMatrix& entries, std::size_t m) {
  const auto size = static_cast<Eigen::Index>(m);
  return Eigen::Map<const Eigen::MatrixXd>(entries.data(), size, size).transpose();
}

SmallMatrix by_rows(const Eigen::MatrixXd& matrix) {
  const Eigen::MatrixXd transposed = matrix.transpose();
  return {transposed.data(), transposed.data() + transposed.size()};
}

}  // namespace

std::optional<Characteristics> Characteristics::of(const SmallMatrix& a, std::size_t m) {
  const Eigen::MatrixXd matrix = square_matrix(a, m);
  if (!matrix.allFinite()) return std::nullopt;
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(matrix);
  if (solver.info() != Eigen::Success) return std::nullopt;

  Eigen::FullPivLU<Eigen::MatrixXd> lu;
  lu.setThreshold(0).compute(solver.pseudoEigenvectors());
  Characteristics waves;
  waves.right_ = by_rows(solver.pseudoEigenvectors());
  waves.left_ = by_rows(lu.solve(Eigen::MatrixXd::Identity(lu.rows(), lu.cols()).eval()));
  const double fastest = solver.eigenvalues().cwiseAbs().maxCoeff();
  for (const std::complex<double>& speed : solver.eigenvalues()) {
    if (std::abs(speed.imag()) > negligible_share * fastest) return std::nullopt;
    waves.speeds_.push_back(std::abs(speed) > negligible_share * fastest ? speed.real() : 0);
  }

  // Without a full set of eigenvectors the parts do not add up to the matrix.
  const SmallMatrix rightward = waves.part(1);
  const SmallMatrix leftward = waves.part(-1);
  const double tolerance = 10 * negligible_share * matrix.norm();
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (!(std::abs(rightward[k] + leftward[k] - a[k]) <= tolerance)) return std::nullopt;
  }
  return waves;
}

std::vector<std::size_t> Characteristics::waves(int direction) const {
  std::vector<std::size_t> found;
  for (std::size_t p = 0; p < speeds_.size(); ++p) {
    if (direction * speeds_[p] > 0) found.push_back(p);
  }
  return found;
}

std::size_t Characteristics::count(int direction) const { return waves(direction).size(); }

SmallMatrix Characteristics::part(int direction) const {
  const std::size_t m = speeds_.size();
  Eigen::MatrixXd right = square_matrix(right_, m);
  for (Eigen::Index p = 0; const double speed : speeds_) {
    right.col(p++) *= direction * speed > 0 ? speed : 0;
  }
  return by_rows(right.lazyProduct(square_matrix(left_, m)));
}

std::optional<SmallMatrix> Characteristics::response(int direction,
                                                     const std::vector<std::size_t>& held) const {
  const std::size_t m = speeds_.size();
  const std::vector<std::size_t> entering = waves(direction);
  if (entering.empty() || held.empty()) return SmallMatrix(m * held.size());

  // What each wave changes in each held unknown, in units of the most that any wave does.
  const Eigen::MatrixXd right = square_matrix(right_, m);
  const Eigen::MatrixXd units =
      right(held, Eigen::all).rowwise().norm().cwiseInverse().asDiagonal();
  const Eigen::MatrixXd effect = units.lazyProduct(right(held, entering));
  Eigen::FullPivLU<Eigen::MatrixXd> lu;
  lu.setThreshold(negligible_share).compute(effect);
  if (lu.maxPivot() < negligible_share || lu.rank() < effect.cols()) return std::nullopt;
  return by_rows(right(Eigen::all, entering).lazyProduct(lu.solve(units).eval()));
}

}  // namespace fdverify::lines
