#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double upwind_convection(double left, double u, double right, double /*lambda*/) {
  return u * (u >= 0 ? u - left : right - u);
}

}  // namespace

/// It converges where the solution is smooth. A front that runs into u = 0 never moves.
Scheme burgers_upwind_nonconservative() {
  return upwind_burgers_scheme(
      {.name = "upwind-nonconservative",
       .summary = "u times its upwind difference; shocks move at the wrong speed",
       .aliases = {"upwind-non-conservative"}},
      explicit_burgers<upwind_convection>);
}

}  // namespace fdverify::classical
