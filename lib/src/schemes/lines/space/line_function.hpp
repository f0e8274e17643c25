#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fdverify/internal/evaluation.hpp"

namespace fdverify::lines {

/// A Program whose inputs are x, t and then the unknowns.
Program program_in(const Expr& e, const std::vector<std::string>& unknowns);

/// An expression in x, t and the unknowns along a line of points. What cannot have changed since
/// the last call is not computed again.
class LineFunction {
 public:
  LineFunction(const Expr& e, const std::vector<std::string>& unknowns, std::span<const double> x);

  /// `u` holds one unknown after another. The result is valid until the next call.
  std::span<const double> operator()(double t, std::span<const double> u = {});
  /// The value at point j alone.
  double at(std::size_t j, double t, std::span<const double> u);

  [[nodiscard]] std::optional<double> constant() const { return constant_; }

 private:
  Expr e_;
  std::span<const double> x_;  // the caller's
  std::optional<double> constant_;
  Program program_;
  std::vector<double> point_;
  std::vector<std::span<const double>> inputs_;
  std::vector<double> values_;        // empty until they are first wanted
  std::optional<GridFunction> data_;  // if no unknown occurs
  double t_ = 0;                      // of values_
};

/// The problem's expressions at the first time, one after another.
std::vector<double> initial_values(const std::vector<Expr>& expressions, const Problem& problem,
                                   const Resolution& resolution);

}  // namespace fdverify::lines
