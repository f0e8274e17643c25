#pragma once

#include <optional>
#include <span>
#include <vector>

#include "expr/program.hpp"
#include "fdverify/grid.hpp"

namespace fdverify {

/// The values of an expression in x, y, z and t at the points, at one time.
std::vector<double> sample(const Expr& e, const Points& points, double t = 0);
/// The same for one in x and t, at these positions.
std::vector<double> values_at(const Expr& e, const std::vector<double>& x, double t = 0);

/// An expression on fixed points, for evaluation at many times. Parts without t are computed once
/// and parts with only t once a call. Evaluation allocates nothing; one thread at a time.
class GridFunction {
 public:
  /// shape(x)*amplitude(t).
  struct Product {
    std::vector<double> shape;
    Program amplitude;
  };

  GridFunction(const Expr& e, const Points& points);

  void evaluate(double t, std::span<double> out);

  [[nodiscard]] bool is_zero() const { return zero_; }
  [[nodiscard]] bool is_steady() const { return steady_; }
  /// Not empty if the function is a sum of a few such products, which a kernel can then fuse.
  [[nodiscard]] std::span<Product> products() { return products_; }

 private:
  bool zero_;
  bool steady_;
  std::vector<Product> products_;
  std::vector<std::vector<double>> hoisted_;
  std::vector<std::span<const double>> inputs_;
  std::optional<Program> rest_;
};

}  // namespace fdverify
