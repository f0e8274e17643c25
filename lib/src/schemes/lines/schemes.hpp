#pragma once

#include "fdverify/internal/schemes.hpp"

namespace fdverify::lines {

Scheme godunov();
Scheme rusanov();
Scheme wave_leapfrog();
Scheme system_upwind();
Scheme system_lax_wendroff();
Scheme schrodinger_crank_nicolson();
Scheme reaction_ftcs();
Scheme reaction_btcs();
Scheme reaction_crank_nicolson();

}  // namespace fdverify::lines
