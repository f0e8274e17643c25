#include "schemes/lines/systems/characteristics.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace fdverify::lines {

/// Relative to the whole: what the round-off in an eigenvalue or eigenvector can reach.
constexpr double negligible_share = 1e-9;

std::optional<Characteristics> Characteristics::of(const MatrixXd& a) {
  if (!a.allFinite()) return std::nullopt;
  const Eigen::EigenSolver<MatrixXd> solver(a);
  if (solver.info() != Eigen::Success) return std::nullopt;

  Eigen::FullPivLU<MatrixXd> lu;
  lu.setThreshold(0).compute(solver.pseudoEigenvectors());
  Characteristics waves;
  waves.right_ = solver.pseudoEigenvectors();
  waves.left_ = lu.solve(MatrixXd::Identity(lu.rows(), lu.cols()).eval());
  const double fastest = solver.eigenvalues().cwiseAbs().maxCoeff();
  for (const std::complex<double>& speed : solver.eigenvalues()) {
    if (std::abs(speed.imag()) > negligible_share * fastest) return std::nullopt;
    waves.speeds_.push_back(std::abs(speed) > negligible_share * fastest ? speed.real() : 0);
  }

  // Without a full set of eigenvectors the parts do not add up to the matrix.
  const MatrixXd missed = waves.part(1) + waves.part(-1) - a;
  if (!(missed.array().abs() <= 10 * negligible_share * a.norm()).all()) return std::nullopt;
  return waves;
}

std::vector<std::size_t> Characteristics::waves(int direction) const {
  std::vector<std::size_t> found;
  for (std::size_t p = 0; p < speeds_.size(); ++p) {
    if (direction * speeds_[p] > 0) found.push_back(p);
  }
  return found;
}

MatrixXd Characteristics::part(int direction) const {
  MatrixXd right = right_;
  for (Eigen::Index p = 0; const double speed : speeds_) {
    right.col(p++) *= direction * speed > 0 ? speed : 0;
  }
  return right.lazyProduct(left_);
}

std::optional<MatrixXd> Characteristics::response(int direction,
                                                  const std::vector<std::size_t>& held) const {
  const std::vector<std::size_t> entering = waves(direction);
  if (entering.empty() || held.empty()) return MatrixXd::Zero(right_.rows(), std::ssize(held));

  // What each wave changes in each held unknown, in units of the most that any wave does.
  const MatrixXd units = right_(held, Eigen::all).rowwise().norm().cwiseInverse().asDiagonal();
  const MatrixXd effect = units.lazyProduct(right_(held, entering));
  Eigen::FullPivLU<MatrixXd> lu;
  lu.setThreshold(negligible_share).compute(effect);
  if (lu.maxPivot() < negligible_share || lu.rank() < effect.cols()) return std::nullopt;
  return right_(Eigen::all, entering).lazyProduct(lu.solve(units).eval()).eval();
}

}  // namespace fdverify::lines
