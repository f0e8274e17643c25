#include <ranges>

#include "schemes/lines/schemes.hpp"
#include "schemes/plane/schemes.hpp"
#include "schemes/stencil/schemes.hpp"

namespace fdverify {

const std::vector<Scheme>& all_schemes() {
  static const std::vector<Scheme> all = [] {
    using namespace classical;
    const std::vector<std::vector<Scheme>> groups{
        {heat_ftcs(), heat_btcs(), heat_crank_nicolson(), heat_theta(), heat_compact(),
         heat_richardson(), heat_dufort_frankel()},
        {advection_ftbs(), advection_ftfs(), advection_ftcs(), advection_btbs(), advection_btfs(),
         advection_btcs(), advection_upwind(), advection_lax_friedrichs(), advection_lax_wendroff(),
         advection_leapfrog(), advection_crank_nicolson()},
        {convection_diffusion_ftcs(), convection_diffusion_upwind(), convection_diffusion_btcs(),
         convection_diffusion_crank_nicolson()},
        {burgers_upwind(), burgers_upwind_nonconservative(), burgers_lax_wendroff(),
         burgers_godunov(), burgers_ftcs(), burgers_ftbs(), burgers_semi_implicit()},
        {with_viscosity(burgers_upwind()), with_viscosity(burgers_upwind_nonconservative()),
         with_viscosity(burgers_godunov())},
        lines::conservation_law_schemes(),
        lines::reaction_diffusion_schemes(),
        {lines::wave_leapfrog()},
        {lines::system_upwind(), lines::system_lax_wendroff()},
        {lines::schrodinger_crank_nicolson()},
        plane::central_schemes(),
        {plane::nine_point()},
        plane::biharmonic_schemes(),
        plane::heat_theta_schemes(),
        {plane::heat_adi()},
        plane::convection_theta_schemes(),
        {plane::convection_adi()},
        {plane::wave_leapfrog()}};
    const auto schemes = groups | std::views::join;
    return std::vector<Scheme>(schemes.begin(), schemes.end());
  }();
  return all;
}

}  // namespace fdverify
