#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// |G|^2 = 1/(1 + nu^2 sin^2(theta)). The shortest wave is not damped, so jumps oscillate.
Scheme advection_btcs() {
  return advection_scheme({
      .name = "btcs",
      .summary = "Backward in time, central in space",
      .aliases = {"implicit", "backward-euler", "implicit-euler"},
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n+1] - u[j-1,n+1])/(2*h) = f[j,n+1]",
      .time_order = 1,
      .space_order = 2,
      .stability = {.number = "courant"},
  });
}

}  // namespace fdverify::classical
