#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <optional>
#include <vector>

namespace fdverify::lines {

using Eigen::MatrixXd;

/// A = R*diag(speeds)*L, with L the inverse of R.
class Characteristics {
 public:
  /// Nothing unless its speeds are real and it has a full set of eigenvectors.
  static std::optional<Characteristics> of(const MatrixXd& a);

  /// The part of A that travels in this direction, which is 1 or -1.
  [[nodiscard]] MatrixXd part(int direction) const;
  /// The waves that travel in this direction.
  [[nodiscard]] std::vector<std::size_t> waves(int direction) const;
  /// The matrix that takes wanted changes in these unknowns to the change in all,
  /// made of waves in this direction alone. Nothing if those unknowns do not settle the waves.
  [[nodiscard]] std::optional<MatrixXd> response(int direction,
                                                 const std::vector<std::size_t>& held) const;

 private:
  std::vector<double> speeds_;
  MatrixXd right_;
  MatrixXd left_;
};

}  // namespace fdverify::lines
