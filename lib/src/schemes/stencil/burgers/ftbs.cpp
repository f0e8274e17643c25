#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double backward_flux(double left, double /*right*/, double /*lambda*/) { return left * left / 2; }

double backward_convection(double left, double u, double /*right*/, double /*lambda*/) {
  return u * (u - left);
}

}  // namespace

/// It differences u^2/2 or u, as the equation does. Where u < 0 only the viscosity keeps it stable.
Scheme burgers_ftbs() {
  return viscous_burgers_scheme(
      {.name = "ftbs",
       .summary = "Forward in time, backward convection in the equation's form; for u > 0, stable "
                  "for courant + 2r <= 1",
       .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j,n] - u[j-1,n])/h = "
                  "mu*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n]",
       .time_order = 1,
       .space_order = 1},
      in_the_written_form<backward_flux, backward_convection>);
}

}  // namespace fdverify::classical
