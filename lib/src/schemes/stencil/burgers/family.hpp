#pragma once

#include <cstddef>
#include <span>

#include "kernels/subnormals.hpp"
#include "schemes/stencil/engine/recurrence.hpp"

// Schemes for u_t + b*(u^2/2)_x = mu*u_xx + f with constant b and mu. Each is written for b = 1,
// which is the equation of b*u. Its formula is what it becomes when the speed is frozen at a.

namespace fdverify::classical {

/// The equation and the step, in the numbers that a scheme uses.
struct Burgers {
  double b = 1;
  bool conservative = true;  ///< the equation was written with dx(u^2/2), not u*u_x
  double dt = 0;
  double lambda = 0;  ///< dt/h
  double r = 0;       ///< mu*dt/h^2
  std::size_t nodes = 0;
  Expr source{};
  const Method* method = nullptr;
};

/// The flux through the face between two nodes.
using Flux = double (*)(double left, double right, double lambda);
/// h*u*u_x at a node.
using ConvectiveDifference = double (*)(double left, double u, double right, double lambda);

template <Flux flux>
double flux_difference(double left, double u, double right, double lambda) {
  return flux(u, right, lambda) - flux(left, u, lambda);
}

/// Forward Euler for u_t = mu*u_xx + f, with central differences.
Recurrence explicit_diffusion(const Burgers& burgers);

/// The same with this convection.
template <ConvectiveDifference convection>
Recurrence explicit_burgers(const Burgers& burgers) {
  Recurrence recurrence = explicit_diffusion(burgers);
  recurrence.nonlinear = [b = burgers.b, lambda = burgers.lambda](const double* u,
                                                                  std::span<double> next) {
    const kernels::FlushSubnormals flush;
    const double* left = u - 1;
    const double factor = lambda / b;
    for (std::size_t j = 0; j < next.size(); ++j) {
      next[j] -= factor * convection(b * left[j], b * u[j], b * u[j + 1], lambda);
    }
  };
  return recurrence;
}

/// Names the tuned kernel that equals the recurrence where there is no viscosity.
void use_kernel(Recurrence& recurrence, const Burgers& burgers, kernels::ThreePointRule::Kind kind);

/// It differences u^2/2 or u, as the equation does.
template <Flux flux, ConvectiveDifference convection>
Recurrence in_the_written_form(const Burgers& burgers) {
  return burgers.conservative ? explicit_burgers<flux_difference<flux>>(burgers)
                              : explicit_burgers<convection>(burgers);
}

using BurgersRule = Recurrence (*)(const Burgers&);

/// Completes a scheme for the equation without viscosity, in either form.
Scheme burgers_scheme(Scheme scheme, BurgersRule rule);
/// The same for one that becomes the first-order upwind scheme when the speed is frozen.
Scheme upwind_burgers_scheme(Scheme scheme, BurgersRule rule);
/// Completes a scheme for the equation with or without it.
Scheme viscous_burgers_scheme(Scheme scheme, BurgersRule rule);

}  // namespace fdverify::classical
