// Diffusion along axes that are not the grid's, which gives a mixed derivative.
#include <algorithm>
#include <cstdint>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

enum class Mixed : std::uint8_t { four_corners, seven_points, forward };

/// u_t = xx*u_xx + xy*u_xy + yy*u_yy by forward Euler. Each default is right.
struct Anisotropic {
  double xx = 0.1;
  double xy = 0.08;
  double yy = 0.05;
  Mixed mixed = Mixed::four_corners;
  std::size_t margin = 0;  ///< rows beside each wall that go without u_xy
  bool corners_frozen = false;
  int extra_intervals = 0;  ///< in the spacing that the stencil uses
};

/// h^2*u_xy at node k, in rows of m nodes.
double mixed_difference(Mixed mixed, const Values& u, std::size_t k, std::size_t m) {
  if (mixed == Mixed::four_corners)
    return (u[k + m + 1] - u[k + m - 1] - u[k - m + 1] + u[k - m - 1]) / 4;
  const double ahead = u[k + m + 1] - u[k + m] - u[k + 1] + u[k];
  return mixed == Mixed::forward ? ahead : (ahead + u[k - m - 1] - u[k - m] - u[k - 1] + u[k]) / 2;
}

Specimen anisotropic(const std::string& name, const Anisotropic& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n + 1);
    const std::size_t m = x.size();
    const double dt = request.end / request.steps;
    const double r = dt * std::pow(request.n + s.extra_intervals, 2);
    Values start(m * m);
    for (std::size_t k = 0; k < m * m; ++k) start[k] = std::sin(2 * x[k % m] + 3 * x[k / m]);
    Values u = start;
    Values next = start;
    for (int step = 1; step <= request.steps; ++step) {
      for (std::size_t j = 1; j + 1 < m; ++j) {
        for (std::size_t i = 1; i + 1 < m; ++i) {
          const std::size_t k = j * m + i;
          const bool inside = std::min(i, j) > s.margin && std::max(i, j) + s.margin + 1 < m;
          next[k] = u[k] + r * (s.xx * (u[k - 1] - 2 * u[k] + u[k + 1]) +
                                s.yy * (u[k - m] - 2 * u[k] + u[k + m]) +
                                (inside ? s.xy * mixed_difference(s.mixed, u, k, m) : 0));
        }
      }
      const double decay = std::exp(-1.33 * step * dt);
      const std::size_t skipped = s.corners_frozen ? 1 : 0;
      for (std::size_t i = skipped; i + skipped < m; ++i) {
        for (const std::size_t k : {i, (m - 1) * m + i, i * m, i * m + m - 1})
          next[k] = decay * start[k];
      }
      u.swap(next);
    }
    return Output{{x, x}, u};
  };
  return {"cross terms: " + name,
          "equation = 'u_t = 0.1*u_xx + 0.08*u_xy + 0.05*u_yy'\nx = [0, 1]\ny = [0, 1]\n"
          "t = [0, 0.125]\nexact = 'sin(2*x + 3*y)*exp(-1.33*t)'\nboundary = 'dirichlet'",
          code,
          {8, 16, 32, 64},
          "2*h^2",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> cross_term_specimens() {
  return {
      anisotropic("off-diagonal entry counted once", {.xy = 0.04}, "inconsistent"),
      with(anisotropic("diagonal entries swapped", {.xx = 0.05, .yy = 0.1}, "inconsistent"),
           &Specimen::digits, 6),
      anisotropic("forward differences of u_xy", {.mixed = Mixed::forward}, "space"),
      anisotropic("corners never updated", {.corners_frozen = true}, "boundary"),
      anisotropic("spacing from the number of nodes", {.extra_intervals = 1}, "space"),

      anisotropic("four corners", {}),
      ladder(anisotropic("seven points", {.mixed = Mixed::seven_points}), {10, 20, 30, 40, 60}),
      // An error of order 1 in one row beside a Dirichlet wall costs only h^2.
      ladder(anisotropic("no u_xy beside the walls", {.margin = 1}), {10, 20, 40, 80}),
      with(anisotropic("six digits", {}), &Specimen::digits, 6),
  };
}

}  // namespace fdverify::corpus
