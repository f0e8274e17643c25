#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// G = 1/(1 + 4 r s), where r = a dt/h^2 and s = sin^2(theta/2).
Scheme heat_btcs() {
  return heat_scheme({
      .name = "btcs",
      .summary = "Backward in time, central in space",
      .aliases = {"implicit", "backward-euler", "implicit-euler", "laasonen"},
      .formula = "(u[j,n+1] - u[j,n])/dt = a*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/h^2 + f[j,n+1]",
      .time_order = 1,
      .space_order = 2,
      .stability = {.number = "r"},
  });
}

}  // namespace fdverify::classical
