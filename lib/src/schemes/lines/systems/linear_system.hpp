#pragma once

#include <span>
#include <vector>

#include "schemes/lines/space/line_function.hpp"
#include "schemes/lines/systems/characteristics.hpp"

namespace fdverify::lines {

/// U_t + A(x)*U_x = C(x)*U + f(x, t), with the matrices by rows.
struct LinearSystem {
  std::vector<Expr> a{};
  std::vector<Expr> c{};
  std::vector<Expr> f{};

  [[nodiscard]] std::size_t size() const { return f.size(); }
};

/// Throws InputError, naming the term, if the problem has another form.
LinearSystem read_linear_system(const Problem& problem);

/// A square matrix at each point of a line.
class MatrixField {
 public:
  /// Zero throughout.
  MatrixField(std::size_t m, std::size_t points) : m_(m), points_(points), entries_(m * m) {}
  MatrixField(const std::vector<Expr>& entries, std::size_t m, std::span<const double> x);

  [[nodiscard]] double entry(std::size_t k, std::size_t point) const {
    return entries_[k].empty() ? 0 : entries_[k][point];
  }
  [[nodiscard]] MatrixXd at(std::size_t point) const;
  void set(std::size_t point, const MatrixXd& matrix);

  /// out += scale*M*v at each point. Both hold one unknown after another, and the points of each
  /// unknown of v are taken from `offset` on.
  void add_product(double scale, std::span<const double> v, std::span<double> out,
                   std::size_t offset = 0) const;

 private:
  std::size_t m_;
  std::size_t points_;
  std::vector<std::vector<double>> entries_;  // each empty if it is 0 throughout
};

/// C*U + f at the points of a line.
class LowerOrderTerms {
 public:
  /// `x` outlives this.
  LowerOrderTerms(const LinearSystem& system, std::span<const double> x);

  void add(double scale, double t, std::span<const double> u, std::span<double> out);
  /// Of one unknown at one point.
  double at(std::size_t unknown, std::size_t point, double t, std::span<const double> u);

 private:
  MatrixField c_;
  std::vector<LineFunction> f_;
};

/// Throws InputError if the system is not hyperbolic at x, where it has this matrix.
Characteristics characteristics_at(const MatrixXd& a, double x);

}  // namespace fdverify::lines
