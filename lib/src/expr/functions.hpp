#pragma once

#include <span>
#include <string>
#include <vector>

#include "fdverify/expression.hpp"

namespace fdverify {

/// A function that expressions may call: a formula (`expand`) or native code (the other two).
struct Function {
  std::string name{};
  std::vector<std::string> arguments{};
  std::string summary{};
  /// A call is replaced by this as it is built, so it differentiates and prints as any formula.
  Expr (*expand)(std::span<const Expr> args) = nullptr;
  double (*value)(std::span<const double> args) = nullptr;
  /// The derivative by argument k.
  Expr (*partial)(std::span<const Expr> args, std::size_t k) = nullptr;

  /// Written between its two arguments: a < b.
  [[nodiscard]] bool is_comparison() const { return name.find_first_of("<>=") != name.npos; }
};

/// sin, erf, min, if, the comparisons and the like.
const std::vector<Function>& elementary_functions();
/// Named exact solutions. Names that end in '_' are internal: they stand for derivatives.
const std::vector<Function>& exact_solution_functions();

/// Null if there is none.
const Function* find_function(std::string_view name);

}  // namespace fdverify
