#include "schemes/lines/schemes.hpp"
#include "schemes/plane/schemes.hpp"
#include "schemes/stencil/schemes.hpp"

namespace fdverify {

const std::vector<Scheme>& all_schemes() {
  // clang-format off
  static const std::vector<Scheme> all{
      classical::heat_ftcs(),
      classical::heat_btcs(),
      classical::heat_crank_nicolson(),
      classical::heat_theta(),
      classical::heat_compact(),
      classical::heat_richardson(),
      classical::heat_dufort_frankel(),
      classical::advection_ftbs(),
      classical::advection_ftfs(),
      classical::advection_ftcs(),
      classical::advection_btbs(),
      classical::advection_btfs(),
      classical::advection_btcs(),
      classical::advection_upwind(),
      classical::advection_lax_friedrichs(),
      classical::advection_lax_wendroff(),
      classical::advection_leapfrog(),
      classical::advection_crank_nicolson(),
      classical::convection_diffusion_ftcs(),
      classical::convection_diffusion_upwind(),
      classical::convection_diffusion_btcs(),
      classical::convection_diffusion_crank_nicolson(),
      classical::burgers_upwind(),
      classical::burgers_upwind_nonconservative(),
      classical::burgers_lax_wendroff(),
      classical::burgers_godunov(),
      classical::burgers_ftcs(),
      classical::burgers_ftbs(),
      classical::burgers_semi_implicit(),
      classical::with_viscosity(classical::burgers_upwind()),
      classical::with_viscosity(classical::burgers_upwind_nonconservative()),
      classical::with_viscosity(classical::burgers_godunov()),
      lines::godunov(),
      lines::rusanov(),
      lines::reaction_ftcs(),
      lines::reaction_btcs(),
      lines::reaction_crank_nicolson(),
      lines::wave_leapfrog(),
      lines::system_upwind(),
      lines::system_lax_wendroff(),
      lines::schrodinger_crank_nicolson(),
      plane::three_point(),
      plane::five_point(),
      plane::nine_point(),
      plane::clamped_beam(),
      plane::clamped_plate(),
      plane::heat_ftcs(),
      plane::heat_btcs(),
      plane::heat_crank_nicolson(),
      plane::heat_adi(),
      plane::advection_upwind(),
      plane::convection_ftcs(),
      plane::convection_upwind(),
      plane::convection_btcs(),
      plane::convection_crank_nicolson(),
      plane::convection_adi(),
      plane::wave_leapfrog(),
  };
  // clang-format on
  return all;
}

}  // namespace fdverify
