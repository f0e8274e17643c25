#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// G = 1/(1 + 4 r s + i nu sin(theta)), where s = sin^2(theta/2).
Scheme convection_diffusion_btcs() {
  return convection_diffusion_scheme({
      .name = "btcs",
      .summary = "Backward in time, central in space",
      .aliases = {"implicit", "backward-euler", "implicit-euler"},
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n+1] - u[j-1,n+1])/(2*h) = mu*(u[j+1,n+1] - "
                 "2*u[j,n+1] + u[j-1,n+1])/h^2 + f[j,n+1]",
      .time_order = 1,
      .space_order = 2,
      .stability = {.number = "r"},
  });
}

}  // namespace fdverify::classical
