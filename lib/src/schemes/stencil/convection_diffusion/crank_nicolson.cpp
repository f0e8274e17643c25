#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// G = (1 - z)/(1 + z), where z = 2 r s + i (nu/2) sin(theta) and s = sin^2(theta/2).
Scheme convection_diffusion_crank_nicolson() {
  return convection_diffusion_scheme({
      .name = "crank-nicolson",
      .summary = "The trapezoid rule in time, central in space",
      .aliases = {"cn", "crank-nicholson", "cranknicolson"},
      .formula = "(u[j,n+1] - u[j,n])/dt + a*((u[j+1,n+1] - u[j-1,n+1]) + (u[j+1,n] - "
                 "u[j-1,n]))/(4*h) = mu*((u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1]) + (u[j+1,n] - "
                 "2*u[j,n] + u[j-1,n]))/(2*h^2) + (f[j,n+1] + f[j,n])/2",
      .time_order = 2,
      .space_order = 2,
      .stability = {.number = "r"},
  });
}

}  // namespace fdverify::classical
