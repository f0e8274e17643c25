#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double central_flux(double left, double right, double /*lambda*/) {
  return (left * left + right * right) / 4;
}

double central_convection(double left, double u, double right, double /*lambda*/) {
  return u * (right - left) / 2;
}

}  // namespace

/// It differences u^2/2 or u, as the equation does.
Scheme burgers_ftcs() {
  return viscous_burgers_scheme(
      {.name = "ftcs",
       .summary =
           "Forward in time, central in the equation's form; stable for courant^2 <= 2r <= 1",
       .aliases = {"explicit", "forward-euler", "explicit-euler"},
       .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j-1,n])/(2*h) = "
                  "mu*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n]",
       .time_order = 1,
       .space_order = 2},
      in_the_written_form<central_flux, central_convection>);
}

}  // namespace fdverify::classical
