#pragma once

#include "fdverify/internal/expression.hpp"

namespace fdverify {

/// The one shared node equal to this one, with its derived fields filled in.
Expr intern(Node node);

Expr make_indexed(std::string_view name, std::vector<Expr> indices);
/// Keeps the form if the operand holds an unknown, and differentiates it if not.
Expr make_derivative(const Expr& operand, std::string_view axis);
/// There must be as many arguments as the function takes.
Expr make_call(const Function& function, std::vector<Expr> args);
/// The same operation on other arguments.
Expr with_args(const Expr& e, std::vector<Expr> args);

/// Differentiates by each of x, y, z and t as often as the partials say.
Expr derivative_of(Expr e, const Partials& partials);

/// As split_terms, but it keeps terms that vanish only at the parameters' present values.
std::vector<Term> split_terms_symbolically(const Expr& e);

inline Expr call(std::string_view name, const Expr& a) { return make_call(name, {a}); }
inline Expr square(const Expr& a) { return pow(a, 2); }

}  // namespace fdverify
