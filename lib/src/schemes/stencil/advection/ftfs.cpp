#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// Downwind for a > 0, where no step is stable, and upwind for a < 0.
Scheme advection_ftfs() {
  return advection_scheme({
      .name = "ftfs",
      .summary = "Forward in time, forward in space; unstable for a > 0",
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j,n])/h = f[j,n]",
      .time_order = 1,
      .space_order = 1,
      .stability = {.number = "courant", .highest = 0},
  });
}

}  // namespace fdverify::classical
