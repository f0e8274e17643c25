#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// u + dt u_t + (dt^2/2) u_tt, with u_tt = a^2 u_xx + f_t - a f_x from the equation.
Scheme advection_lax_wendroff() {
  return advection_scheme(
      {
          .name = "lax-wendroff",
          .summary = "The Taylor series in time to second order, central in space",
          .aliases = {"lw"},
          .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j-1,n])/(2*h) = a^2*dt*(u[j+1,n] - "
                     "2*u[j,n] + u[j-1,n])/(2*h^2) + (f[j,n+1] + f[j,n])/2 - a*dt*(f[j+1,n] - "
                     "f[j-1,n])/(4*h)",
          .time_order = 2,
          .space_order = 2,
          .stability = {.number = "courant", .highest = 1},
      },
      SpeedAt::half_way);
}

}  // namespace fdverify::classical
