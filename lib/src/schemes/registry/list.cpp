#include "schemes/registry/list.hpp"

#include "schemes/lines/schemes.hpp"
#include "schemes/plane/schemes.hpp"
#include "schemes/stencil/schemes.hpp"

namespace fdverify {

// clang-format off
std::vector<Scheme> stencil_schemes() {
  using namespace classical;
  return {
      heat_ftcs(),
      heat_btcs(),
      heat_crank_nicolson(),
      heat_theta(),
      heat_compact(),
      heat_richardson(),
      heat_dufort_frankel(),
      advection_ftbs(),
      advection_ftfs(),
      advection_ftcs(),
      advection_btbs(),
      advection_btfs(),
      advection_btcs(),
      advection_upwind(),
      advection_lax_friedrichs(),
      advection_lax_wendroff(),
      advection_leapfrog(),
      advection_crank_nicolson(),
      convection_diffusion_ftcs(),
      convection_diffusion_upwind(),
      convection_diffusion_btcs(),
      convection_diffusion_crank_nicolson(),
      burgers_upwind(),
      burgers_upwind_nonconservative(),
      burgers_lax_wendroff(),
      burgers_godunov(),
      burgers_ftcs(),
      burgers_ftbs(),
      burgers_semi_implicit(),
      with_viscosity(burgers_upwind()),
      with_viscosity(burgers_upwind_nonconservative()),
      with_viscosity(burgers_godunov()),
  };
}

std::vector<Scheme> line_schemes() {
  using namespace lines;
  return {
      godunov(),
      rusanov(),
      reaction_ftcs(),
      reaction_btcs(),
      reaction_crank_nicolson(),
      wave_leapfrog(),
      system_upwind(),
      system_lax_wendroff(),
      schrodinger_crank_nicolson(),
  };
}

std::vector<Scheme> plane_schemes() {
  using namespace plane;
  return {
      three_point(),
      five_point(),
      nine_point(),
      clamped_beam(),
      clamped_plate(),
      heat_ftcs(),
      heat_btcs(),
      heat_crank_nicolson(),
      heat_adi(),
      advection_upwind(),
      convection_ftcs(),
      convection_upwind(),
      convection_btcs(),
      convection_crank_nicolson(),
      convection_adi(),
      wave_leapfrog(),
  };
}
// clang-format on

const std::vector<Scheme>& all_schemes() {
  static const std::vector<Scheme> all = [] {
    std::vector<Scheme> schemes;
    for (const auto list : {stencil_schemes, line_schemes, plane_schemes}) {
      for (Scheme& scheme : list()) schemes.push_back(std::move(scheme));
    }
    return schemes;
  }();
  return all;
}

}  // namespace fdverify
