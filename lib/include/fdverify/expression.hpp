#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fdverify {

struct Node;

/// An immutable symbolic expression, cheap to copy and safe to share between threads.
class Expr {
 public:
  Expr(double value = 0);  // NOLINT(google-explicit-constructor): numbers are expressions
  explicit Expr(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  /// The tree itself is internal.
  const Node* operator->() const { return node_.get(); }

  /// Equal as trees, which is stricter than equal as functions.
  friend bool operator==(const Expr& a, const Expr& b) { return a.node_ == b.node_; }

 private:
  std::shared_ptr<const Node> node_;
};

using Values = std::map<std::string, double, std::less<>>;
using Substitutions = std::map<std::string, Expr, std::less<>>;

/// The names that an expression may use, beside pi and the functions.
struct Scope {
  std::vector<std::string> variables{"x", "y", "z", "t"};
  Values parameters{};                  ///< print as their names, evaluate as their values
  Substitutions definitions{};          ///< replaced as they are read
  std::vector<std::string> unknowns{};  ///< may be differentiated (u_xx) and indexed (u[j,n])
  /// Written in place of x, y and z, as in r, u_rr and dr(...). The expression holds x, y and z.
  std::vector<std::string> coordinates{};
};

/// Throws InputError, with the place, on bad syntax or an unknown name.
Expr parse_expression(std::string_view text, const Scope& scope = {});

/// Text that parses back to the same function, unless it passes 100,000 characters and ends in
/// "...".
std::string to_string(const Expr& e);

// These simplify as they build. Inexact quotients such as 1/3 stay quotients.
Expr operator+(const Expr& a, const Expr& b);
Expr operator-(const Expr& a, const Expr& b);
Expr operator*(const Expr& a, const Expr& b);
Expr operator/(const Expr& a, const Expr& b);
Expr operator-(const Expr& a);
Expr pow(const Expr& base, const Expr& exponent);
Expr variable(std::string_view name);

/// The total derivative: that of an unknown u by x is u_x.
Expr differentiate(const Expr& e, std::string_view name);

/// Replaces variables, parameters and unknowns. Derivatives of a replaced unknown are worked out.
Expr substitute(const Expr& e, const Substitutions& replacements);

/// Collects like terms and factors, for people to read and for cheaper evaluation.
Expr simplify(const Expr& e);

/// The value at one point. Throws InputError if a variable has no value.
double evaluate(const Expr& e, const Values& variables = {});

/// The value of an expression that holds no variable and no unknown.
std::optional<double> constant_value(const Expr& e);

/// Whether the variable, parameter or unknown occurs.
bool depends_on(const Expr& e, std::string_view name);

}  // namespace fdverify
