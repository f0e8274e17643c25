#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double upwind_flux(double left, double right, double /*lambda*/) {
  return left + right >= 0 ? left * left / 2 : right * right / 2;
}

Recurrence upwind_recurrence(const Burgers& burgers) {
  Recurrence recurrence = explicit_burgers<flux_difference<upwind_flux>>(burgers);
  use_kernel(recurrence, burgers, kernels::ThreePointRule::Kind::burgers_upwind);
  return recurrence;
}

}  // namespace

/// The flux comes from the side that the jump moves away from. It keeps the maximum principle, but
/// leaves the expansion -1 | 1 standing.
Scheme burgers_upwind() {
  return upwind_burgers_scheme({.name = "upwind",
                                .summary = "Conservative, with the flux from upwind",
                                .aliases = {"roe", "murman-roe"}},
                               upwind_recurrence);
}

}  // namespace fdverify::classical
