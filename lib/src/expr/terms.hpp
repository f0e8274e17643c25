#pragma once

#include <vector>

#include "fdverify/problem.hpp"

namespace fdverify {

/// coefficient*atom. The coefficient holds no unknown.
struct Term {
  Expr coefficient{};
  Expr atom{};
};

/// Multiplies out e until it is a sum of terms with distinct atoms: u_xx, u[j-1,n], dx(k*u_x),
/// dx(u^2/2), u*u_x, sin(u), or the number 1 for the part without unknowns. The insides of dx(...)
/// and of functions are left alone. Terms whose coefficient is zero are dropped.
std::vector<Term> split_terms(const Expr& e);

/// The same, but it keeps terms that vanish only at the parameters' present values.
std::vector<Term> split_terms_symbolically(const Expr& e);

/// The terms of lhs - rhs, whose sum equals the source.
inline std::vector<Term> split_terms(const Equation& equation) {
  return split_terms(equation.lhs - equation.rhs);
}

/// Whether two expressions agree to round-off at many points, of both signs and many sizes in
/// every variable and unknown node. It recognises u*u/2 as 0.5*u^2.
bool same_function(const Expr& a, const Expr& b);

}  // namespace fdverify
