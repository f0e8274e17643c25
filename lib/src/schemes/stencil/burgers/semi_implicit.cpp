#include <array>

#include "schemes/stencil/burgers/family.hpp"

namespace fdverify::classical {
namespace {

using Three = std::array<double, 3>;

/// Terms 0 to 2 are those of the new level, and 3 to 5 those of the old.
void linearise(const Burgers& burgers, const Three& difference, const double* u,
               std::vector<Weight>& terms) {
  const Three diffusion{-burgers.r, 1 + 2 * burgers.r, -burgers.r};
  for (std::size_t k = 0; k < 3; ++k) {
    const double* speed = burgers.conservative ? u + k - 1 : u;
    const double factor = burgers.b * burgers.lambda * difference[k];
    const double old_share = burgers.conservative ? 0.5 : 0;
    for (std::size_t j = 0; j < burgers.nodes; ++j) {
      terms[k].values[j] = diffusion[k] + factor * speed[j];
      terms[k + 3].values[j] = (k == 1 ? -1 : 0) - old_share * factor * speed[j];
    }
  }
}

Recurrence semi_implicit_recurrence(const Burgers& burgers) {
  const bool backward = burgers.method->options.at("convection") == "backward";
  const Three difference = backward ? Three{-1, 1, 0} : Three{-0.5, 0, 0.5};
  Recurrence recurrence{.stencils = {.sources = {{burgers.source, {{0, 1, {burgers.dt}}}}}}};
  for (const double time : {1, 0}) {
    for (const int offset : {-1, 0, 1}) {
      const double identity = offset == 0 ? 2 * time - 1 : 0;
      recurrence.stencils.terms.push_back(
          {offset, time, std::vector<double>(burgers.nodes, identity)});
    }
  }
  recurrence.update = [burgers, difference](double /*t*/, const double* u, Stencils& stencils) {
    linearise(burgers, difference, u, stencils.terms);
  };
  return recurrence;
}

void claim_for_difference(Scheme& scheme, const Method& method) {
  if (method.options.at("convection") != "backward") return;
  scheme.formula += " + a*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/(2*h)";
  scheme.space_order = 1;
  scheme.stability = {};  // it depends on the sign of the speed
}

}  // namespace

/// (I + dt diag(U) D1 - mu dt D2) V = U takes the level U to V. For an equation in conservative
/// form, D1 acts on U V - U^2/2 instead, which is the new flux to second order.
Scheme burgers_semi_implicit() {
  return viscous_burgers_scheme(
      {.name = "semi-implicit",
       .summary = "Backward in time with the speed of the old level: one linear solve a step",
       .aliases = {"implicit"},
       .formula = "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n+1] - u[j-1,n+1])/(2*h) = "
                  "mu*(u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1])/h^2 + f[j,n+1]",
       .time_order = 1,
       .space_order = 2,
       .stability = StabilityClaim{.number = "r"},
       .options = {{.key = "convection",
                    .choices = {"central", "backward"},
                    .fallback = "central",
                    .summary = "the difference D1; backward is of first order"}},
       .specialise = claim_for_difference},
      semi_implicit_recurrence);
}

}  // namespace fdverify::classical
