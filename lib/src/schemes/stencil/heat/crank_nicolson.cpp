#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// G = (1 - 2 r s)/(1 + 2 r s), which nears -1 as r grows: rough data then ring for long.
Scheme heat_crank_nicolson() {
  return heat_scheme({
      .name = "crank-nicolson",
      .summary = "The trapezoid rule in time, central in space",
      .aliases = {"cn", "crank-nicholson", "cranknicolson"},
      .formula = "(u[j,n+1] - u[j,n])/dt = a*((u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1]) + (u[j+1,n] - "
                 "2*u[j,n] + u[j-1,n]))/(2*h^2) + (f[j,n+1] + f[j,n])/2",
      .time_order = 2,
      .space_order = 2,
      .stability = {.number = "r"},
  });
}

}  // namespace fdverify::classical
