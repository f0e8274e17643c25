#include <algorithm>

#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

double godunov_flux(double left, double right, double /*lambda*/) {
  const double speed = std::max(std::max(left, 0.0), -std::min(right, 0.0));
  return speed * speed / 2;
}

Recurrence godunov_recurrence(const Burgers& burgers, const Method& /*method*/) {
  return explicit_burgers<flux_difference<godunov_flux>>(burgers);
}

}  // namespace

/// The flux is that of the exact solution of the Riemann problem at the face. It differs from
/// upwind only in an expansion through u = 0, which it opens into a fan.
Scheme burgers_godunov() {
  return burgers_scheme(
      {
          .name = "godunov",
          .summary = "Conservative, with the flux of the exact Riemann solution",
          .formula = "(u[j,n+1] - u[j,n])/dt + (a + abs(a))*(u[j,n] - u[j-1,n])/(2*h) + "
                     "(a - abs(a))*(u[j+1,n] - u[j,n])/(2*h) = f[j,n]",
          .time_order = 1,
          .space_order = 1,
          .stability = {.number = "courant", .highest = 1},
      },
      godunov_recurrence);
}

}  // namespace fdverify::classical
