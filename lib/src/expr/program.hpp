#pragma once

#include <memory>
#include <span>
#include <vector>

#include "fdverify/expression.hpp"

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

}  // namespace fdverify
