#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// G^2 + 8 r s G - 1 = 0 has a root below -1 for every r > 0.
Scheme heat_richardson() {
  return heat_scheme({
      .name = "richardson",
      .summary = "Leapfrog in time, central in space; unstable at any step",
      .aliases = {"leapfrog", "ctcs"},
      .formula = "(u[j,n+1] - u[j,n-1])/(2*dt) = a*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n]",
      .time_order = 2,
      .space_order = 2,
      .stability = {.number = "r", .highest = 0},
  });
}

}  // namespace fdverify::classical
