#include "schemes/registry/registry.hpp"
#include "schemes/stencil/burgers/family.hpp"

namespace fdverify {
namespace classical {

// Each is defined in the file of its name, in the folder of its family.
Scheme heat_ftcs();
Scheme heat_btcs();
Scheme heat_crank_nicolson();
Scheme heat_theta();
Scheme heat_compact();
Scheme heat_richardson();
Scheme heat_dufort_frankel();
Scheme advection_ftbs();
Scheme advection_ftfs();
Scheme advection_ftcs();
Scheme advection_btbs();
Scheme advection_btfs();
Scheme advection_btcs();
Scheme advection_upwind();
Scheme advection_lax_friedrichs();
Scheme advection_lax_wendroff();
Scheme advection_leapfrog();
Scheme advection_crank_nicolson();
Scheme convection_diffusion_ftcs();
Scheme convection_diffusion_upwind();
Scheme convection_diffusion_btcs();
Scheme convection_diffusion_crank_nicolson();
Scheme burgers_upwind();
Scheme burgers_upwind_nonconservative();
Scheme burgers_lax_wendroff();
Scheme burgers_godunov();
Scheme burgers_ftcs();
Scheme burgers_ftbs();
Scheme burgers_semi_implicit();

}  // namespace classical

std::vector<Scheme> classical_schemes() {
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

}  // namespace fdverify
