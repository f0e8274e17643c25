#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// It adds the diffusion (a h/(2 nu))(1 - nu^2) u_xx, so its orders hold at a fixed nu = a dt/h.
Scheme advection_lax_friedrichs() {
  return advection_scheme({
      .name = "lax-friedrichs",
      .summary = "ftcs from the mean of the neighbours; first order at a fixed Courant number",
      .aliases = {"lax", "lxf"},
      .formula = "(u[j,n+1] - (u[j+1,n] + u[j-1,n])/2)/dt + a*(u[j+1,n] - u[j-1,n])/(2*h) = f[j,n]",
      .time_order = 1,
      .space_order = 1,
      .stability = {.number = "courant", .highest = 1},
  });
}

}  // namespace fdverify::classical
