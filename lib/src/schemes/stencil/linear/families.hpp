#pragma once

#include <cstdint>

#include "fdverify/internal/schemes.hpp"

// Each of these completes a scheme that has a name, a formula and its claims: the formula is the
// whole implementation. It has its new level at n + 1, reaches one node each way, and shows the
// source as f. Variable coefficients and stretched grids enter as local values of a and mu.

namespace fdverify::classical {

/// For c*u_t = (k*u_x)_x + f. The formula is that for u_t = a*u_xx.
Scheme heat_scheme(Scheme scheme);

/// Where a speed that varies is taken.
enum class SpeedAt : std::uint8_t {
  node,
  half_way,  ///< back along the characteristic, as a one-step scheme of second order needs
};

/// For u_t + a*u_x = f.
Scheme advection_scheme(Scheme scheme, SpeedAt speed_at = SpeedAt::node);

/// For u_t + a*u_x = mu*u_xx + f. A term q*u is weighted like the source.
Scheme convection_diffusion_scheme(Scheme scheme);

}  // namespace fdverify::classical
