#include "schemes/lines/systems/characteristics.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace fdverify::lines {
namespace {

/// Relative to the whole: what the round-off in an eigenvalue or eigenvector can reach.
constexpr double negligible_share = 1e-9;

Eigen::Index index_of(std::size_t i) { return static_cast<Eigen::Index>(i); }

SmallMatrix by_rows(const Eigen::MatrixXd& matrix) {
  SmallMatrix entries;
  for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
    for (Eigen::Index k = 0; k < matrix.cols(); ++k) entries.push_back(matrix(i, k));
  }
  return entries;
}

}  // namespace

std::optional<Characteristics> Characteristics::of(const SmallMatrix& a, std::size_t m) {
  Eigen::MatrixXd matrix(index_of(m), index_of(m));
  for (std::size_t k = 0; k < a.size(); ++k) matrix(index_of(k / m), index_of(k % m)) = a[k];
  if (!matrix.allFinite()) return std::nullopt;
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(matrix);
  if (solver.info() != Eigen::Success) return std::nullopt;

  Eigen::FullPivLU<Eigen::MatrixXd> lu;
  lu.setThreshold(0).compute(solver.pseudoEigenvectors());
  Characteristics waves;
  waves.right_ = by_rows(solver.pseudoEigenvectors());
  waves.left_ = by_rows(lu.solve(Eigen::MatrixXd::Identity(index_of(m), index_of(m)).eval()));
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
  SmallMatrix part(m * m);
  for (const std::size_t p : waves(direction)) {
    for (std::size_t k = 0; k < part.size(); ++k) {
      part[k] += right_[k / m * m + p] * speeds_[p] * left_[p * m + k % m];
    }
  }
  return part;
}

std::optional<SmallMatrix> Characteristics::response(int direction,
                                                     const std::vector<std::size_t>& held) const {
  const std::size_t m = speeds_.size();
  const std::vector<std::size_t> entering = waves(direction);
  SmallMatrix response(m * held.size());
  if (entering.empty() || held.empty()) return response;

  // What each wave changes in each held unknown, in units of the most that any wave does.
  Eigen::MatrixXd effect(index_of(held.size()), index_of(entering.size()));
  Eigen::MatrixXd units = Eigen::MatrixXd::Zero(effect.rows(), effect.rows());
  for (std::size_t i = 0; i < held.size(); ++i) {
    const double* row = &right_[held[i] * m];
    const double unit = 1 / Eigen::Map<const Eigen::VectorXd>(row, index_of(m)).norm();
    units(index_of(i), index_of(i)) = unit;
    for (std::size_t p = 0; p < entering.size(); ++p) {
      effect(index_of(i), index_of(p)) = unit * row[entering[p]];
    }
  }
  Eigen::FullPivLU<Eigen::MatrixXd> lu;
  lu.setThreshold(negligible_share).compute(effect);
  if (lu.maxPivot() < negligible_share || lu.rank() < effect.cols()) return std::nullopt;

  const SmallMatrix strengths = by_rows(lu.solve(units));
  for (std::size_t k = 0; k < response.size(); ++k) {
    for (std::size_t p = 0; p < entering.size(); ++p) {
      response[k] +=
          right_[k / held.size() * m + entering[p]] * strengths[p * held.size() + k % held.size()];
    }
  }
  return response;
}

}  // namespace fdverify::lines
