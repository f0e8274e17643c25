#include "analysis/eigenvalues.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>

namespace fdverify::analysis {
namespace {

Eigen::MatrixXcd to_eigen(const Matrix& m) {
  const auto n = static_cast<Eigen::Index>(m.size());
  return Eigen::Map<const Eigen::MatrixXcd>(&m(0, 0), n, n).transpose();
}

}  // namespace

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix product(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < a.size(); ++k) {
      if (a(i, k) == 0.0) continue;
      for (std::size_t j = 0; j < a.size(); ++j) product(i, j) += a(i, k) * b(k, j);
    }
  }
  return product;
}

Matrix combination(Complex p, const Matrix& a, Complex q, const Matrix& b) {
  Matrix sum(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a.size(); ++j) sum(i, j) = p * a(i, j) + q * b(i, j);
  }
  return sum;
}

double max_norm(const Matrix& m) {
  double largest = 0;
  for (std::size_t i = 0; i < m.size(); ++i) {
    double sum = 0;
    for (std::size_t j = 0; j < m.size(); ++j) sum += std::abs(m(i, j));
    if (std::isnan(sum)) return sum;
    largest = std::max(largest, sum);
  }
  return largest;
}

std::optional<Matrix> solved(const Matrix& a, const Matrix& b) {
  const Eigen::FullPivLU<Eigen::MatrixXcd> factors(to_eigen(a));
  if (!factors.isInvertible()) return {};
  const Eigen::MatrixXcd right = to_eigen(b);
  Matrix result(a.size());
  for (Eigen::Index j = 0; j < right.cols(); ++j) {
    const Eigen::VectorXcd column = factors.solve(Eigen::VectorXcd(right.col(j)));
    for (Eigen::Index i = 0; i < column.size(); ++i) {
      result(static_cast<std::size_t>(i), static_cast<std::size_t>(j)) = column[i];
    }
  }
  return result;
}

std::vector<Complex> eigenvalues(const Matrix& m) {
  std::vector<Complex> values(m.size(), std::numeric_limits<double>::quiet_NaN());
  if (values.empty() || !std::isfinite(max_norm(m))) return values;
  const Eigen::ComplexSchur<Eigen::MatrixXcd> schur(to_eigen(m), false);
  if (schur.info() != Eigen::Success) return values;
  for (Eigen::Index k = 0; k < schur.matrixT().rows(); ++k) {
    values[static_cast<std::size_t>(k)] = schur.matrixT()(k, k);
  }
  return values;
}

std::vector<Complex> polynomial_roots(const std::vector<Complex>& c) {
  const std::size_t degree = c.size() - 1;
  if (degree == 1) return {-c[0] / c[1]};
  Matrix companion(degree);
  for (std::size_t k = 0; k < degree; ++k) {
    companion(k, degree - 1) = -c[k] / c[degree];
    if (k > 0) companion(k, k - 1) = 1;
  }
  return eigenvalues(companion);
}

double largest_modulus(const std::vector<Complex>& values) {
  double largest = 0;
  for (const Complex& value : values) {
    if (std::isnan(std::abs(value))) return std::numeric_limits<double>::infinity();
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace fdverify::analysis
