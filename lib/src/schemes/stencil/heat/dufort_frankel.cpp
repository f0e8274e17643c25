#include "schemes/stencil/linear/families.hpp"

namespace fdverify::classical {

/// Richardson's scheme with u[j,n] replaced by its mean in time. That adds a (dt/h)^2 u_tt to the
/// equation, so the scheme is consistent only if dt/h goes to 0.
Scheme heat_dufort_frankel() {
  return heat_scheme({
      .name = "dufort-frankel",
      .summary = "Explicit and always stable, but consistent only if dt/h goes to 0",
      .aliases = {"du-fort-frankel"},
      .formula = "(u[j,n+1] - u[j,n-1])/(2*dt) = a*(u[j+1,n] - u[j,n+1] - u[j,n-1] + u[j-1,n])/h^2 "
                 "+ f[j,n]",
      .time_order = 2,
      .space_order = 2,
      .stability = {.number = "r"},
  });
}

}  // namespace fdverify::classical
