#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// For a > 0 it adds the diffusion (a h/2)(1 + nu) u_xx.
Scheme advection_btbs() {
  return advection_scheme({
      .name = "btbs",
      .summary = "Backward in time, backward in space",
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j,n+1] - u[j-1,n+1])/h = f[j,n+1]",
      .time_order = 1,
      .space_order = 1,
      .stability = {.number = "courant"},
  });
}

}  // namespace fdverify::classical
