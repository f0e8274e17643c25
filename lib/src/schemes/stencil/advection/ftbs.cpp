#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// Upwind for a > 0, where it adds the diffusion (a h/2)(1 - nu) u_xx, and unstable for a < 0.
Scheme advection_ftbs() {
  return advection_scheme({
      .name = "ftbs",
      .summary = "Forward in time, backward in space",
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j,n] - u[j-1,n])/h = f[j,n]",
      .time_order = 1,
      .space_order = 1,
      .stability = {.number = "courant", .highest = 1},
  });
}

}  // namespace fdverify::classical
