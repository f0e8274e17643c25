#pragma once

#include <optional>
#include <vector>

#include "problem/pde.hpp"

namespace fdverify::plane {

/// A scalar problem's equation, divided by the coefficient of its highest derivative in time.
Pde read_equation(const Problem& problem);

/// Whether the term is linear, and has at most two derivatives, each by x or y.
bool is_linear_in_space(const PdeTerm& term);
std::vector<PdeTerm> linear_terms(const Pde& equation);

/// Whether it is a nonlinear function of u and such derivatives, without dx(...).
bool is_pointwise_nonlinear(const PdeTerm& term);
/// The sum of those terms, and the derivatives of the unknown that it depends on.
Expr nonlinear_sum(const Pde& equation);
std::vector<PdeTerm> nonlinear_arguments(const Pde& equation);

/// The coefficient of u_t on the left side.
Expr damping_of(const Pde& equation);

/// xx*u_xx + yy*u_yy + u*u.
struct Helmholtz {
  double xx = 0;
  double yy = 0;
  double u = 0;
};

/// Whether the term is a constant times u_xx, u_yy or u.
bool is_helmholtz_term(const PdeTerm& term);
/// The coefficients, if every term is of that kind.
std::optional<Helmholtz> as_helmholtz(const Pde& equation);

}  // namespace fdverify::plane
