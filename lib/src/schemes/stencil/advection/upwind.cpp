#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// ftbs where a > 0 and ftfs where a < 0. It is monotone for |nu| <= 1, and exact at 1.
Scheme advection_upwind() {
  return advection_scheme({
      .name = "upwind",
      .summary = "Forward in time, one-sided against the flow",
      .aliases = {"donor-cell", "cir"},
      .formula = "(u[j,n+1] - u[j,n])/dt + (a + abs(a))*(u[j,n] - u[j-1,n])/(2*h) + (a - "
                 "abs(a))*(u[j+1,n] - u[j,n])/(2*h) = f[j,n]",
      .time_order = 1,
      .space_order = 1,
      .stability = {.number = "courant", .highest = 1},
  });
}

}  // namespace fdverify::classical
