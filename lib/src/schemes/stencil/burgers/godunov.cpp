#include <algorithm>

#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double godunov_flux(double left, double right, double /*lambda*/) {
  const double speed = std::max(std::max(left, 0.0), -std::min(right, 0.0));
  return speed * speed / 2;
}

}  // namespace

/// The flux is that of the exact solution of the Riemann problem at the face. It differs from
/// upwind only in an expansion through u = 0, which it opens into a fan.
Scheme burgers_godunov() {
  return upwind_burgers_scheme(
      {.name = "godunov", .summary = "Conservative, with the flux of the exact Riemann solution"},
      explicit_burgers<flux_difference<godunov_flux>>);
}

}  // namespace fdverify::classical
