#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "fdverify/problem.hpp"

// The tree behind Expr, its terms, and the parts of the parser.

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
/// An elementary function by name: make_call("sin", {x}), make_call("<", {a, b}).
Expr make_call(std::string_view name, std::vector<Expr> args);

/// Whether e is literally this number.
inline bool is_number(const Expr& e, double value) {
  return e->op == Op::number && e->value == value;
}

/// "u_xx" for an unknown with partials {2, 0, 0, 0}.
std::string partial_name(std::string_view unknown, const Partials& partials,
                         const std::vector<std::string>& coordinates = {});

/// As to_string(e), with these names in place of x, y and z.
std::string to_string(const Expr& e, const std::vector<std::string>& coordinates);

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

/// coefficient*atom. The coefficient holds no unknown.
struct Term {
  Expr coefficient{};
  Expr atom{};
};

/// Multiplies out e until it is a sum of terms with distinct atoms: u_xx, u[j-1,n], dx(k*u_x),
/// dx(u^2/2), u*u_x, sin(u), or the number 1 for the part without unknowns. The insides of dx(...)
/// and of functions are left alone. Terms whose coefficient is zero are dropped.
std::vector<Term> split_terms(const Expr& e);

/// The terms of lhs - rhs, whose sum equals the source.
inline std::vector<Term> split_terms(const Equation& equation) {
  return split_terms(equation.lhs - equation.rhs);
}

/// Whether two expressions agree to round-off at many points, of both signs and many sizes in
/// every variable and unknown node. It recognises u*u/2 as 0.5*u^2.
bool same_function(const Expr& a, const Expr& b);

struct Token {
  enum class Kind : std::uint8_t { number, name, sign, end };
  Kind kind = Kind::end;
  std::string text{};  ///< in its plain spelling: "-" for a pasted minus, "^" for "**"
  double value = 0;
  std::size_t offset = 0;  ///< bytes in the original
  std::size_t length = 0;
};

/// The last token is always an `end`. Throws InputError on a stray character or too long a text.
std::vector<Token> tokenize(std::string_view text);

struct Sides {
  Expr lhs{};
  std::optional<Expr> rhs{};  ///< absent if the text has no '='
};

/// Reads "lhs = rhs" or "lhs".
Sides parse_sides(std::string_view text, const Scope& scope);

/// "u_xt" as {"u", "xt"}; the suffix is empty for any other kind of name. With the coordinates r
/// and z, "u_rz" is {"u", "xy"}.
std::pair<std::string, std::string> split_suffix(const std::string& name,
                                                 const std::vector<std::string>& coordinates = {});

/// The names in a text that are not called as functions, in order of first use.
struct Names {
  std::vector<std::string> differentiated{};  ///< u, from u_xx or u[j,n]
  std::vector<std::string> plain{};           ///< all the others, but for pi
};
/// Declared names are passed over, so that a parameter c_x is not taken for a derivative.
Names scan_names(std::string_view text, const std::vector<std::string>& declared = {},
                 const std::vector<std::string>& coordinates = {});

/// coefficient*u[j + space[0], n + time], or in 2D u[i + space[0], j + space[1], n + time].
struct FormulaTerm {
  std::array<int, 2> space{};
  int time = 0;
  Expr coefficient{};  ///< in the variables h and dt (and perhaps x, y, t) and the parameters
};

/// A linear difference formula: the sum of `terms` equals the sum of `source_terms`.
struct Formula {
  std::size_t dimension = 1;
  bool steady = false;  ///< no index is n
  std::vector<FormulaTerm> terms{};
  /// Values of the source, written f[j,n]; empty if the formula does not mention it.
  std::vector<FormulaTerm> source_terms{};
};

/// Reads "(u[j,n+1] - u[j,n])/dt + a*(u[j,n] - u[j-1,n])/h = 0". The scope gives the unknown and
/// the parameters. Throws InputError if the formula is nonlinear or has only one time level.
Formula parse_formula(std::string_view text, Scope scope);

}  // namespace fdverify
