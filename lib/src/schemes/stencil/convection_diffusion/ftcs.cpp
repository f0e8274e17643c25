#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// Stable for nu^2 <= 2 r <= 1, where nu = a dt/h and r = mu dt/h^2.
Scheme convection_diffusion_ftcs() {
  return convection_diffusion_scheme({
      .name = "ftcs",
      .summary = "Forward in time, central in space; stable for courant^2 <= 2r <= 1",
      .aliases = {"explicit", "forward-euler", "explicit-euler"},
      .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j-1,n])/(2*h) = mu*(u[j+1,n] - 2*u[j,n] "
                 "+ u[j-1,n])/h^2 + f[j,n]",
      .time_order = 1,
      .space_order = 2,
  });
}

}  // namespace fdverify::classical
