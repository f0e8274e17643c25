#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double upwind_flux(double left, double right, double /*lambda*/) {
  return left + right >= 0 ? left * left / 2 : right * right / 2;
}

Recurrence upwind_recurrence(const Burgers& burgers, const Method& /*method*/) {
  Recurrence recurrence = explicit_burgers<flux_difference<upwind_flux>>(burgers);
  use_kernel(recurrence, burgers, kernels::ThreePointRule::Kind::burgers_upwind);
  return recurrence;
}

}  // namespace

/// The flux comes from the side that the jump moves away from. It keeps the maximum principle, but
/// leaves the expansion -1 | 1 standing.
Scheme burgers_upwind() {
  return burgers_scheme(
      {
          .name = "upwind",
          .summary = "Conservative, with the flux from upwind",
          .aliases = {"roe", "murman-roe"},
          .formula = "(u[j,n+1] - u[j,n])/dt + (a + abs(a))*(u[j,n] - u[j-1,n])/(2*h) + "
                     "(a - abs(a))*(u[j+1,n] - u[j,n])/(2*h) = f[j,n]",
          .time_order = 1,
          .space_order = 1,
          .stability = {.number = "courant", .highest = 1},
      },
      upwind_recurrence);
}

}  // namespace fdverify::classical
