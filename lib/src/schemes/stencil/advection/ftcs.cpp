#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// |G|^2 = 1 + nu^2 sin^2(theta), where nu = a dt/h.
Scheme advection_ftcs() {
  return advection_scheme({
      .name = "ftcs",
      .summary = "Forward in time, central in space; unstable at any Courant number",
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j-1,n])/(2*h) = f[j,n]",
      .time_order = 1,
      .space_order = 2,
      .stability = {.number = "courant", .highest = 0},
  });
}

}  // namespace fdverify::classical
