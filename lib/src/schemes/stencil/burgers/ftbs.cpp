#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double backward_flux(double left, double /*right*/, double /*lambda*/) { return left * left / 2; }

double backward_convection(double left, double u, double /*right*/, double /*lambda*/) {
  return u * (u - left);
}

Recurrence ftbs_recurrence(const Burgers& burgers, const Method& /*method*/) {
  return burgers.conservative ? explicit_burgers<flux_difference<backward_flux>>(burgers)
                              : explicit_burgers<backward_convection>(burgers);
}

}  // namespace

/// It differences u^2/2 or u, as the equation does. Where u < 0 only the viscosity keeps it stable.
Scheme burgers_ftbs() {
  return viscous_burgers_scheme(
      {
          .name = "ftbs",
          .summary =
              "Forward in time, backward convection in the equation's form; for u > 0, stable "
              "for courant + 2r <= 1",
          .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j,n] - u[j-1,n])/h = "
                     "mu*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n]",
          .time_order = 1,
          .space_order = 1,
      },
      ftbs_recurrence);
}

}  // namespace fdverify::classical
