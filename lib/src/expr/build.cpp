// Constructors. They drop zeros and ones but never regroup, so a formula rounds as it was written.
#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "expr/build.hpp"
#include "fdverify/error.hpp"

namespace fdverify {
namespace {

/// A small multiple of 1/16. Sums and products of two are exact, in binary and as decimals.
bool is_foldable(const Expr& e) {
  return e->op == Op::number && std::abs(e->value) < 1e5 &&
         e->value * 16 == std::floor(e->value * 16);
}

bool is_negative(const Expr& e) {
  return e->op == Op::negate || (e->op == Op::number && e->value < 0);
}

Expr binary(Op op, const Expr& a, const Expr& b) { return intern({.op = op, .args = {a, b}}); }

}  // namespace

// Adding zero turns -0 into 0, so that there is one zero node.
Expr::Expr(double value) : Expr(intern({.op = Op::number, .value = value + 0.0})) {}

Expr variable(std::string_view name) {
  return intern({.op = Op::variable, .name = std::string(name)});
}

Expr make_parameter(std::string_view name, double value) {
  return intern({.op = Op::parameter, .value = value, .name = std::string(name)});
}

Expr make_unknown(std::string_view name, Partials partials) {
  return intern({.op = Op::unknown, .name = std::string(name), .partials = partials});
}

Expr make_indexed(std::string_view name, std::vector<Expr> indices) {
  return intern({.op = Op::indexed, .name = std::string(name), .args = std::move(indices)});
}

Expr make_derivative(const Expr& operand, std::string_view axis) {
  if (!operand->has_unknown || operand->op == Op::unknown) return differentiate(operand, axis);
  return intern({.op = Op::derivative, .name = std::string(axis), .args = {operand}});
}

Expr make_call(const Function& function, std::vector<Expr> args) {
  if (function.expand != nullptr) return function.expand(args);
  if (function.name == "if" && args[1] == args[2]) return args[1];
  return intern({.op = Op::call, .function = &function, .args = std::move(args)});
}

Expr make_call(std::string_view name, std::vector<Expr> args) {
  const auto function = std::ranges::find(elementary_functions(), name, &Function::name);
  if (function == elementary_functions().end() || function->arguments.size() != args.size()) {
    throw InputError(fmt::format("no function '{}' takes {} arguments", name, args.size()));
  }
  return make_call(*function, std::move(args));
}

Expr operator-(const Expr& a) {
  if (a->op == Op::number) return -a->value;
  if (a->op == Op::negate) return a->args[0];
  return intern({.op = Op::negate, .args = {a}});
}

Expr operator+(const Expr& a, const Expr& b) {
  if (is_number(a, 0)) return b;
  if (is_number(b, 0)) return a;
  if (is_foldable(a) && is_foldable(b)) return a->value + b->value;
  return is_negative(b) ? a - -b : binary(Op::add, a, b);
}

Expr operator-(const Expr& a, const Expr& b) {
  if (is_number(b, 0)) return a;
  if (is_number(a, 0)) return -b;
  if (is_foldable(a) && is_foldable(b)) return a->value - b->value;
  return is_negative(b) ? a + -b : binary(Op::subtract, a, b);
}

Expr operator*(const Expr& a, const Expr& b) {
  if (is_number(a, 0) || is_number(b, 0)) return 0.0;
  if (is_number(a, 1)) return b;
  if (is_number(b, 1)) return a;
  if (is_foldable(a) && is_foldable(b)) return a->value * b->value;
  if (is_negative(a)) return -(-a * b);
  if (is_negative(b)) return -(a * -b);
  return binary(Op::multiply, a, b);
}

Expr operator/(const Expr& a, const Expr& b) {
  if (is_number(b, 1) || (is_number(a, 0) && !is_number(b, 0))) return a;
  if (is_foldable(a) && is_foldable(b) && std::fmod(a->value, b->value) == 0) {
    return a->value / b->value;
  }
  if (is_negative(a)) return -(-a / b);
  if (is_negative(b)) return -(a / -b);
  return binary(Op::divide, a, b);
}

Expr pow(const Expr& base, const Expr& exponent) {
  if (is_number(exponent, 0) || is_number(base, 1)) return 1.0;
  if (is_number(exponent, 1)) return base;
  if (is_foldable(base) && is_number(exponent, 2)) return base * base;
  return binary(Op::power, base, exponent);
}

Expr with_args(const Expr& e, std::vector<Expr> args) {
  assert(args.size() == e->args.size());
  if (args == e->args) return e;
  switch (e->op) {
    case Op::add:
      return args[0] + args[1];
    case Op::subtract:
      return args[0] - args[1];
    case Op::multiply:
      return args[0] * args[1];
    case Op::divide:
      return args[0] / args[1];
    case Op::power:
      return pow(args[0], args[1]);
    case Op::negate:
      return -args[0];
    case Op::derivative:
      return make_derivative(args[0], e->name);
    case Op::indexed:
      return make_indexed(e->name, std::move(args));
    default:
      return make_call(*e->function, std::move(args));
  }
}

}  // namespace fdverify
