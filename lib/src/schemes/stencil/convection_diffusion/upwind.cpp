#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// Monotone, and so stable, for |nu| + 2 r <= 1, where nu = a dt/h and r = mu dt/h^2.
Scheme convection_diffusion_upwind() {
  return convection_diffusion_scheme({
      .name = "upwind",
      .summary = "Forward in time, upwind convection; stable for courant + 2r <= 1",
      .formula = "(u[j,n+1] - u[j,n])/dt + (a + abs(a))*(u[j,n] - u[j-1,n])/(2*h) + (a - "
                 "abs(a))*(u[j+1,n] - u[j,n])/(2*h) = mu*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2 + "
                 "f[j,n]",
      .time_order = 1,
      .space_order = 1,
  });
}

}  // namespace fdverify::classical
