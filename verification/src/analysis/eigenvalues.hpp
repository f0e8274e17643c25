#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <vector>

namespace fdverify::analysis {

using Complex = std::complex<double>;

/// A small dense square matrix.
class Matrix {
 public:
  explicit Matrix(std::size_t size = 0) : size_(size), entries_(size * size) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  Complex& operator()(std::size_t row, std::size_t column) {
    return entries_[row * size_ + column];
  }
  const Complex& operator()(std::size_t row, std::size_t column) const {
    return entries_[row * size_ + column];
  }

 private:
  std::size_t size_;
  std::vector<Complex> entries_;
};

Matrix operator*(const Matrix& a, const Matrix& b);
/// p*a + q*b
Matrix combination(Complex p, const Matrix& a, Complex q, const Matrix& b);
/// The largest sum of moduli along a row; NaN if any entry is.
double max_norm(const Matrix& m);

/// The inverse of a, times b; nothing if a is singular.
std::optional<Matrix> solved(const Matrix& a, const Matrix& b);

/// All NaN if an entry is not finite.
std::vector<Complex> eigenvalues(const Matrix& m);

/// The roots of the sum of c[k]*z^k. They are not finite if the last coefficient is zero.
std::vector<Complex> polynomial_roots(const std::vector<Complex>& c);

/// Infinite if any value is NaN.
double largest_modulus(const std::vector<Complex>& values);

}  // namespace fdverify::analysis
