#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double upwind_convection(double left, double u, double right, double /*lambda*/) {
  return u * (u >= 0 ? u - left : right - u);
}

Recurrence upwind_nonconservative_recurrence(const Burgers& burgers, const Method& /*method*/) {
  return explicit_burgers<upwind_convection>(burgers);
}

}  // namespace

/// It converges where the solution is smooth. A front that runs into u = 0 never moves.
Scheme burgers_upwind_nonconservative() {
  return burgers_scheme(
      {
          .name = "upwind-nonconservative",
          .summary = "u times its upwind difference; shocks move at the wrong speed",
          .aliases = {"upwind-non-conservative"},
          .formula = "(u[j,n+1] - u[j,n])/dt + (a + abs(a))*(u[j,n] - u[j-1,n])/(2*h) + "
                     "(a - abs(a))*(u[j+1,n] - u[j,n])/(2*h) = f[j,n]",
          .time_order = 1,
          .space_order = 1,
          .stability = {.number = "courant", .highest = 1},
      },
      upwind_nonconservative_recurrence);
}

}  // namespace fdverify::classical
