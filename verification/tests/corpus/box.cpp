// Heat in three dimensions, on the short ladders that one can afford there.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t + 0.5*u_z = 0.1*(u_xx + u_yy + u_zz) by forward Euler, with the flux given on the last
/// plane of z. Each default is right.
struct HeatedBox {
  double depth = 1.5;  ///< as the stencil takes it
  double upwind = 0;   ///< 1 for backward differences of u_z
  bool flux_first_order = false;
  double flux_sign = 1;
  bool transposed = false;  ///< written with z varying fastest
  bool single = false;      ///< the solution is kept in single precision
};

/// One step inside a cube of m^3 nodes.
void box_step(const HeatedBox& s, int n, double dt, const Values& u, Values& next) {
  const std::size_t m = static_cast<std::size_t>(n) + 1;
  const std::size_t plane = m * m;
  const double r = 0.1 * dt * n * n;
  const double c = 0.25 * dt * n / s.depth;
  const double r_z = r / (s.depth * s.depth) + s.upwind * c;
  for (std::size_t l = 1; l + 1 < m; ++l) {
    for (std::size_t j = 1; j + 1 < m; ++j) {
      const std::size_t row = l * plane + j * m;
      for (std::size_t k = row + 1; k + 1 < row + m; ++k) {
        const double value = u[k] + r * (u[k - 1] + u[k + 1] + u[k - m] + u[k + m] - 4 * u[k]) +
                             r_z * (u[k - plane] - 2 * u[k] + u[k + plane]) -
                             c * (u[k + plane] - u[k - plane]);
        next[k] = s.single ? static_cast<float>(value) : value;
      }
    }
  }
}

Specimen heated_box(const std::string& name, const HeatedBox& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n + 1);
    const Values z = positions(0, 1.5, request.n, request.n + 1);
    const std::size_t m = x.size();
    const std::size_t plane = m * m;
    const double dt = request.end / request.steps;
    Values phase(m * plane);
    for (std::size_t k = 0; k < phase.size(); ++k)
      phase[k] = x[k % m] + 2 * x[k / m % m] + 2 * z[k / plane];
    const Values sine = sampled(phase, [](double at) { return std::sin(at); });
    const Values cosine = sampled(phase, [](double at) { return std::cos(at); });
    Values u = sine;
    Values next = sine;
    for (int step = 1; step <= request.steps; ++step) {
      box_step(s, request.n, dt, u, next);
      const double a = std::exp(-0.9 * step * dt) * std::cos(step * dt);
      const double b = std::exp(-0.9 * step * dt) * std::sin(step * dt);
      for (std::size_t k = (m - 1) * plane; k < m * plane; ++k) {
        const double rise = s.flux_sign * 2 * (a * cosine[k] + b * sine[k]) * s.depth / request.n;
        next[k] = s.flux_first_order ? next[k - plane] + rise
                                     : (4 * next[k - plane] - next[k - 2 * plane] + 2 * rise) / 3;
      }
      for (std::size_t l = 0; l < m; ++l) {
        for (std::size_t i = 0; i < m; ++i) {
          const std::size_t row = l * plane + i * m;
          const std::size_t column = l * plane + i;
          for (const std::size_t k : {l * m + i, row, row + m - 1, column, column + plane - m})
            next[k] = a * sine[k] - b * cosine[k];
        }
      }
      u.swap(next);
    }
    for (std::size_t k = 0; k < u.size(); ++k)
      next[k] = u[s.transposed ? k % m * plane + k / m % m * m + k / plane : k];
    return Output{{x, x, z}, next};
  };
  return {.name = "3D: " + name,
          .problem =
              "equation = 'u_t + 0.5*u_z = 0.1*(u_xx + u_yy + u_zz)'\nx = [0, 1]\ny = [0, 1]\n"
              "z = [0, 1.5]\nt = [0, 0.125]\nexact = 'sin(x + 2*y + 2*z - t)*exp(-0.9*t)'\n"
              "boundary = { all = 'dirichlet', front = 'neumann' }",
          .code = code,
          .n = {8, 12, 16, 24, 32},
          .dt = "h^2",
          .cause = cause,
          .float32 = s.single};
}

}  // namespace

std::vector<Specimen> box_specimens() {
  return {
      heated_box("spacing of x used for z", {.depth = 1}, "inconsistent"),
      with(heated_box("upwind differences of u_z", {.upwind = 1}, "space"), &Specimen::digits, 6),
      heated_box("flux by two points", {.flux_first_order = true}, "boundary"),
      heated_box("flux of the wrong sign", {.flux_sign = -1}, "boundary"),
      heated_box("written with z fastest", {.transposed = true}, "inconsistent"),

      heated_box("small ratios", {}),
      ladder(heated_box("three levels, single precision", {.single = true}), {8, 16, 32}),
      ladder(with(heated_box("six digits", {}), &Specimen::digits, 6), {10, 15, 20, 25, 30}),
  };
}

}  // namespace fdverify::corpus
