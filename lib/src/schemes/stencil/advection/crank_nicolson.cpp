#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// |G| = 1 for every wave and every step: all of its error is in the phase.
Scheme advection_crank_nicolson() {
  return advection_scheme({
      .name = "crank-nicolson",
      .summary = "The trapezoid rule in time, central in space",
      .aliases = {"cn", "crank-nicholson", "cranknicolson"},
      .formula = "(u[j,n+1] - u[j,n])/dt + a*((u[j+1,n+1] - u[j-1,n+1]) + (u[j+1,n] - "
                 "u[j-1,n]))/(4*h) = (f[j,n+1] + f[j,n])/2",
      .time_order = 2,
      .space_order = 2,
      .stability = {.number = "courant"},
  });
}

}  // namespace fdverify::classical
