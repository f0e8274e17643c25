#pragma once

#include "fdverify/internal/schemes.hpp"

namespace fdverify::plane {

Scheme three_point();
Scheme five_point();
Scheme nine_point();
Scheme clamped_beam();
Scheme clamped_plate();

Scheme heat_ftcs();
Scheme heat_btcs();
Scheme heat_crank_nicolson();
Scheme heat_adi();
Scheme advection_upwind();
Scheme convection_ftcs();
Scheme convection_upwind();
Scheme convection_btcs();
Scheme convection_crank_nicolson();
Scheme convection_adi();
Scheme wave_leapfrog();

/// method.formula in two dimensions.
Scheme typed_scheme(const Method& method, const Problem& problem);

}  // namespace fdverify::plane
