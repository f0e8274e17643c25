#pragma once

#include "fdverify/internal/schemes.hpp"

namespace fdverify::classical {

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

/// Lets a first-order upwind scheme take viscosity, by explicit central differences.
Scheme with_viscosity(Scheme upwind);

/// method.formula in one dimension.
Scheme typed_scheme(const Method& method, const Problem& problem);

}  // namespace fdverify::classical
