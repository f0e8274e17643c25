#include "analysis/matrix.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace fdverify::analysis {

std::optional<Matrix> solved(const Matrix& a, const Matrix& b) {
  const Eigen::FullPivLU<Matrix> factors(a);
  if (!factors.isInvertible()) return {};
  Matrix result(b.rows(), b.cols());
  for (Eigen::Index j = 0; j < b.cols(); ++j) result.col(j) = factors.solve(b.col(j));
  return result;
}

std::vector<Complex> eigenvalues(const Matrix& m) {
  std::vector<Complex> values(static_cast<std::size_t>(m.rows()), std::nan(""));
  if (values.empty() || !m.allFinite()) return values;
  const Eigen::ComplexSchur<Matrix> schur(m, false);
  if (schur.info() == Eigen::Success)
    Eigen::VectorXcd::Map(values.data(), m.rows()) = schur.matrixT().diagonal();
  return values;
}

std::vector<Complex> polynomial_roots(const std::vector<Complex>& c) {
  const Eigen::Index degree = std::ssize(c) - 1;
  if (degree == 0) return {};
  if (degree == 1) return {-c[0] / c[1]};
  Matrix companion = Matrix::Zero(degree, degree);
  companion.diagonal(-1).setOnes();
  std::transform(c.begin(), c.end() - 1, companion.col(degree - 1).data(),
                 [&](Complex lower) { return -lower / c.back(); });
  return eigenvalues(companion);
}

double largest_modulus(const std::vector<Complex>& values) {
  double largest = 0;
  for (const Complex& value : values) {
    if (std::isnan(std::abs(value))) return HUGE_VAL;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace fdverify::analysis
