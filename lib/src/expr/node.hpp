#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "fdverify/expression.hpp"

namespace fdverify {

struct Function;

enum class Op : std::uint8_t {
  number,      ///< value
  parameter,   ///< name and value; pi is one
  variable,    ///< name
  unknown,     ///< name and partials: u, u_xx, u_xy
  indexed,     ///< name[args...]
  derivative,  ///< dx(args[0]), with name "x"; never of a bare unknown, nor of plain data
  add,
  subtract,
  multiply,
  divide,
  power,
  negate,
  call,  ///< function(args...); comparisons and `if` are functions, with 1 for true
};

/// How often an unknown is differentiated by x, y, z and t.
using Partials = std::array<int, 4>;

/// Nodes are interned: equal trees are one object, so an expression is a DAG. Walk it with
/// post_order or rewrite, since plain recursion can take exponential time.
struct Node {
  Op op = Op::number;
  double value = 0;
  std::string name{};
  Partials partials{};
  const Function* function = nullptr;
  std::vector<Expr> args{};

  // Derived when the node is made.
  std::uint64_t hash = 0;  ///< the same in every run
  bool has_unknown = false;
  bool has_variable = false;
};

Expr make_parameter(std::string_view name, double value);
Expr make_unknown(std::string_view name, Partials partials = {});
Expr make_indexed(std::string_view name, std::vector<Expr> indices);
/// Keeps the form if the operand holds an unknown, and differentiates it if not.
Expr make_derivative(const Expr& operand, std::string_view axis);
/// The function must exist: make_call("sin", {x}), make_call("<", {a, b}).
Expr make_call(std::string_view name, std::vector<Expr> args);
/// The same operation on other arguments.
Expr with_args(const Expr& e, std::vector<Expr> args);

/// Whether e is literally this number.
inline bool is_number(const Expr& e, double value) {
  return e->op == Op::number && e->value == value;
}

/// "u_xx" for an unknown with partials {2, 0, 0, 0}.
std::string partial_name(std::string_view unknown, const Partials& partials);

/// Each distinct node once, arguments before the nodes that use them.
/// The walk does not go below a node that `is_leaf` accepts.
std::vector<Expr> post_order(const std::vector<Expr>& roots,
                             const std::function<bool(const Expr&)>& is_leaf = {});

/// Rebuilds bottom-up, passing each distinct node through the rule after its arguments.
Expr rewrite(const Expr& e, const std::function<Expr(const Expr&)>& rule);

/// Works out every dx(...), leaving only derivatives of bare unknowns.
Expr expand_derivatives(const Expr& e);

/// The partial derivative by one variable, parameter or unknown node (u, or u_x), all other such
/// nodes held fixed. For Jacobians and f'(u); e must hold no dx(...).
Expr partial_derivative(const Expr& e, const Expr& leaf);

struct ExprHash {
  std::size_t operator()(const Expr& e) const { return e->hash; }
};

template <class T>
using ExprMap = std::unordered_map<Expr, T, ExprHash>;

}  // namespace fdverify
