#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// G = 1 - 4 r s, where r = a dt/h^2 and s = sin^2(theta/2).
Scheme heat_ftcs() {
  return heat_scheme({
      .name = "ftcs",
      .summary = "Forward in time, central in space",
      .aliases = {"explicit", "forward-euler", "explicit-euler"},
      .formula = "(u[j,n+1] - u[j,n])/dt = a*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + f[j,n]",
      .time_order = 1,
      .space_order = 2,
      .stability = {.number = "r", .highest = 0.5},
  });
}

}  // namespace fdverify::classical
