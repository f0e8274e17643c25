#include "schemes/stencil/burgers/family.hpp"
#include "schemes/stencil/equation.hpp"

namespace fdverify::classical {
namespace {

double lax_wendroff_flux(double left, double right, double lambda) {
  const double f_left = left * left / 2;
  const double f_right = right * right / 2;
  return (f_left + f_right) / 2 - lambda / 2 * (left + right) / 2 * (f_right - f_left);
}

/// A source adds (dt^2/2)*(f_t - (u*f)_x) to the Taylor series.
void weigh_source(Recurrence& recurrence, const Burgers& burgers) {
  const std::vector<double> zeros(burgers.nodes);
  recurrence.stencils.sources[0].weights = {
      {-1, 0, zeros}, {0, 0, zeros}, {1, 0, zeros}, {0, 1, {burgers.dt / 2}}};
  recurrence.update = [burgers](double /*t*/, const double* u, Stencils& stencils) {
    std::vector<Weight>& weights = stencils.sources[0].weights;
    const double factor = burgers.b * burgers.lambda * burgers.dt / 8;
    for (std::size_t j = 0; j < burgers.nodes; ++j) {
      const double left = factor * (*(u + j - 1) + u[j]);
      const double right = factor * (u[j] + u[j + 1]);
      weights[0].values[j] = left;
      weights[1].values[j] = burgers.dt / 2 + left - right;
      weights[2].values[j] = -right;
    }
  };
}

Recurrence lax_wendroff_recurrence(const Burgers& burgers) {
  Recurrence recurrence = explicit_burgers<flux_difference<lax_wendroff_flux>>(burgers);
  use_kernel(recurrence, burgers, kernels::ThreePointRule::Kind::burgers_lax_wendroff);
  if (!vanishes(burgers.source)) weigh_source(recurrence, burgers);
  return recurrence;
}

}  // namespace

/// The flux is taken half a step on, by its Taylor series. Shocks move at the right speed, with
/// oscillations behind them.
Scheme burgers_lax_wendroff() {
  return burgers_scheme(
      {.name = "lax-wendroff",
       .summary = "Conservative, by the Taylor series in time to second order",
       .aliases = {"lw"},
       .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j-1,n])/(2*h) = "
                  "a^2*dt*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/(2*h^2) + (f[j,n+1] + f[j,n])/2 - "
                  "a*dt*(f[j+1,n] - f[j-1,n])/(4*h)",
       .time_order = 2,
       .space_order = 2,
       .stability = {.number = "courant", .highest = 1}},
      lax_wendroff_recurrence);
}

}  // namespace fdverify::classical
