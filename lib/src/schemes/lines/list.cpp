#include "schemes/lines/list.hpp"

#include "schemes/registry/registry.hpp"

namespace fdverify {

std::vector<Scheme> line_schemes() {
  return {
      lines::godunov(),
      lines::rusanov(),
      lines::reaction_ftcs(),
      lines::reaction_btcs(),
      lines::reaction_crank_nicolson(),
      lines::wave_leapfrog(),
      lines::system_upwind(),
      lines::system_lax_wendroff(),
      lines::schrodinger_crank_nicolson(),
  };
}

}  // namespace fdverify
