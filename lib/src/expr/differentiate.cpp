#include <fmt/core.h>

#include <algorithm>

#include "expr/build.hpp"
#include "fdverify/error.hpp"

namespace fdverify {
namespace {

/// Each derivative can triple the size of a DAG, so a high one is refused before it fills memory.
constexpr std::size_t most_nodes = 400'000;

Expr derivative_of_call(const Expr& e, const std::vector<Expr>& d) {
  const std::vector<Expr>& a = e->args;
  const std::string& name = e->function->name;
  // These choose a branch, so that a NaN in the branch not taken stays out of the derivative.
  if (name == "if") return make_call("if", {a[0], d[1], d[2]});
  if (name == "min" || name == "max") {
    return make_call("if", {make_call(name == "min" ? "<=" : ">=", a), d[0], d[1]});
  }
  Expr sum;
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (is_number(d[k], 0)) continue;
    if (e->function->partial == nullptr) {
      throw InputError(fmt::format("'{}' cannot be differentiated this often", name));
    }
    sum = sum + d[k] * e->function->partial(a, k);
  }
  return sum;
}

/// The derivative of an operation, from the derivatives d of its arguments.
Expr chain_rule(const Expr& e, const std::vector<Expr>& d) {
  const std::vector<Expr>& a = e->args;
  switch (e->op) {
    case Op::multiply:
      return d[0] * a[1] + a[0] * d[1];
    case Op::divide:
      return (d[0] - e * d[1]) / a[1];  // no square of the denominator, which might overflow
    case Op::power:
      return a[1] * pow(a[0], a[1] - 1.0) * d[0] + e * make_call("log", {a[0]}) * d[1];
    case Op::call:
      return derivative_of_call(e, d);
    default:  // sums, negation and dx(...) are linear
      return with_args(e, d);
  }
}

Expr derive(const Expr& e, const std::function<Expr(const Expr&)>& of_leaf) {
  const auto is_leaf = [](const Expr& node) {
    return node->args.empty() || node->op == Op::indexed;
  };
  const std::vector<Expr> nodes = post_order({e}, is_leaf);
  if (nodes.size() > most_nodes) {
    throw InputError(fmt::format(
        "a derivative of this expression has over {} parts, which is the limit", most_nodes));
  }
  ExprMap<Expr> done;
  const Expr zero;
  for (const Expr& node : nodes) {
    if (is_leaf(node)) {
      done.emplace(node, of_leaf(node));
      continue;
    }
    std::vector<Expr> d = node->args;
    for (Expr& arg : d) arg = done.at(arg);
    const bool constant = std::ranges::all_of(d, [&](const Expr& x) { return x == zero; });
    done.emplace(node, constant ? zero : chain_rule(node, d));
  }
  return done.at(e);
}

}  // namespace

Expr differentiate(const Expr& e, std::string_view name) {
  const std::size_t axis = name.size() == 1 ? std::string_view("xyzt").find(name) : name.npos;
  return derive(e, [&](const Expr& leaf) -> Expr {
    if (leaf->op == Op::variable || leaf->op == Op::parameter) return leaf->name == name ? 1 : 0;
    if (leaf->op != Op::unknown || axis == name.npos) return 0.0;
    Partials partials = leaf->partials;
    ++partials[axis];
    return make_unknown(leaf->name, partials);
  });
}

Expr derivative_of(Expr e, const Partials& partials) {
  for (std::size_t d = 0; d < partials.size(); ++d) {
    for (int k = 0; k < partials[d]; ++k) e = differentiate(e, std::string(1, "xyzt"[d]));
  }
  return e;
}

Expr partial_derivative(const Expr& e, const Expr& leaf) {
  return derive(e, [&](const Expr& other) -> Expr { return other == leaf ? 1 : 0; });
}

}  // namespace fdverify
