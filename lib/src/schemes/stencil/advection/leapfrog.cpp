#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// G^2 + 2 i nu sin(theta) G - 1 = 0. Both roots have modulus 1, and at nu = 1 they meet.
Scheme advection_leapfrog() {
  return advection_scheme({
      .name = "leapfrog",
      .summary = "Central in time and in space",
      .aliases = {"ctcs"},
      .formula = "(u[j,n+1] - u[j,n-1])/(2*dt) + a*(u[j+1,n] - u[j-1,n])/(2*h) = f[j,n]",
      .time_order = 2,
      .space_order = 2,
      .stability = {.number = "courant", .highest = 1, .highest_included = false},
  });
}

}  // namespace fdverify::classical
