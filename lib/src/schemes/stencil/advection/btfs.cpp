#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// For a > 0 it adds the diffusion (a h/2)(nu - 1) u_xx, which is negative for short steps.
Scheme advection_btfs() {
  return advection_scheme({
      .name = "btfs",
      .summary = "Backward in time, forward in space; for a > 0, stable only with long steps",
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n+1] - u[j,n+1])/h = f[j,n+1]",
      .time_order = 1,
      .space_order = 1,
      .stability = {.number = "courant", .lowest = 1},
  });
}

}  // namespace fdverify::classical
