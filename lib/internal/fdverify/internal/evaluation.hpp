#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "fdverify/grid.hpp"

// Expressions compiled for evaluation at many points and times.

namespace fdverify {

/// An expression compiled for repeated evaluation, with constants folded and common parts computed
/// once. Evaluation allocates nothing. It has scratch space, so each thread needs its own copy.
class Program {
 public:
  /// The inputs are the nodes whose values the caller supplies, in that order: usually
  /// variable("x") or make_unknown("u"), but any subexpression may be one. Throws InputError if one
  /// is missing.
  Program(const Expr& e, const std::vector<Expr>& inputs);

  double operator()(std::span<const double> inputs);
  double operator()(std::initializer_list<double> inputs) {
    return (*this)(std::span(inputs.begin(), inputs.size()));
  }

  /// Over arrays. An input of size 1 stands for every point, and what depends only on such inputs
  /// is computed once.
  void evaluate(std::span<const std::span<const double>> inputs, std::span<double> out);
  void evaluate(std::initializer_list<std::span<const double>> inputs, std::span<double> out) {
    evaluate(std::span(inputs.begin(), inputs.size()), out);
  }

 private:
  struct Code;
  std::shared_ptr<const Code> code_;
  std::vector<double> scalars_;
  std::vector<double> blocks_;
  std::vector<const double*> arrays_;  // where each slot's block is; null for a scalar
};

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

/// A program whose one input is t. A caller that walks through the time levels of a run gets values
/// computed many levels ahead, which costs a quarter as much: on a small grid these are a large
/// part of a step. Any other time is evaluated on the spot, and the values are the same either way.
class TimeTable {
 public:
  TimeTable(Program program, const Interval& time, std::size_t steps);

  double operator()(double t) {
    if (cursor_ + 1 < count_ && times_[cursor_ + 1] == t) ++cursor_;
    return count_ > 0 && times_[cursor_] == t ? values_[cursor_] : refill(t);
  }

 private:
  double refill(double t);

  static constexpr std::size_t ahead = 64;
  Program program_;
  Interval time_;
  std::size_t steps_;
  std::size_t first_ = 0;  ///< the step of entry 0
  std::size_t count_ = 0;
  std::size_t cursor_ = 0;
  std::array<double, ahead> times_{};
  std::array<double, ahead> values_{};
};

}  // namespace fdverify
