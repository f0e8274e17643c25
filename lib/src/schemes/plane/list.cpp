#include "schemes/plane/schemes.hpp"
#include "schemes/registry/registry.hpp"

namespace fdverify {

std::vector<Scheme> plane_schemes() {
  using namespace plane;
  // clang-format off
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
  // clang-format on
}

}  // namespace fdverify
