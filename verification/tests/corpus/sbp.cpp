// Summation-by-parts operators with a penalty at the inflow.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t + u_x = 0 by the diagonal-norm operator of order 4 inside and 2 at the walls, which
/// converges at order 3. Each default is right.
struct Sbp {
  bool second_order = false;  ///< the operator of order 2 inside and 1 at the walls
  bool low_closure = false;   ///< that operator's rows at the walls alone
  double corner = 59.0 / 34;
  double outer = 1.0 / 12;
  double penalty = 1;
  double datum_offset = 0;  ///< in cells
  bool datum_frozen = false;
};

/// h*u_x.
Values sbp_difference(const Sbp& s, const Values& u) {
  using Rows = std::vector<Values>;
  const std::size_t n = u.size() - 1;
  Values d(n + 1);
  for (std::size_t j = 2; j + 2 <= n; ++j) {
    d[j] = s.second_order ? (u[j + 1] - u[j - 1]) / 2
                          : 2 * (u[j + 1] - u[j - 1]) / 3 - s.outer * (u[j + 2] - u[j - 2]);
  }
  const Rows closure = s.second_order || s.low_closure
                           ? Rows{{-1, 1}, {-0.5, 0, 0.5}}
                           : Rows{{-24.0 / 17, s.corner, -4.0 / 17, -3.0 / 34},
                                  {-0.5, 0, 0.5},
                                  {4.0 / 43, -59.0 / 86, 0, 59.0 / 86, -4.0 / 43},
                                  {3.0 / 98, 0, -59.0 / 98, 0, 32.0 / 49, -4.0 / 49}};
  for (std::size_t j = 0; j < closure.size(); ++j) {
    d[j] = d[n - j] = 0;
    for (std::size_t k = 0; k < closure[j].size(); ++k) {
      d[j] += closure[j][k] * u[k];
      d[n - j] -= closure[j][k] * u[n - k];
    }
  }
  return d;
}

Specimen sbp(const std::string& name, const Sbp& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const auto wave = [](double phase) { return std::sin(5 * phase + 0.3); };
    const Values x = positions(0, 1, request.n, request.n + 1);
    const double dt = 0.8 / request.steps;
    const double wall_weight = s.second_order || s.low_closure ? 0.5 : 17.0 / 48;
    Values u = sampled(x, wave);
    for (int step = 0; step < request.steps; ++step) {
      const auto rate = [&](const Values& v, double t) {
        Values d = sbp_difference(s, v);
        d[0] += s.penalty / wall_weight *
                (v[0] - wave(s.datum_offset / request.n - (s.datum_frozen ? step * dt : t)));
        return plus(Values(d.size()), -request.n, d);
      };
      u = rk4_step(rate, u, step * dt, dt);
    }
    return Output{{x}, u};
  };
  return {"SBP: " + name,
          "equation = 'u_t + u_x = 0'\nx = [0, 1]\nt = [0, 0.8]\nexact = 'sin(5*(x - t) + "
          "0.3)'\nboundary = { left = 'dirichlet', right = 'outflow' }",
          code,
          {20, 40, 80, 160, 320},
          "0.4*h",
          s.second_order ? "order = 2\nnorm = 'l2'" : "order = 3\nnorm = 'l2'",
          cause};
}

}  // namespace

std::vector<Specimen> sbp_specimens() {
  return {
      sbp("first-order closure", {.low_closure = true}, "boundary"),
      sbp("59/34 typed as 1.7353", {.corner = 1.7353}, "boundary"),
      sbp("1/12 typed as 0.0833", {.outer = 0.0833}, "inconsistent"),
      sbp("penalty with the wrong sign", {.penalty = -1}, "unstable"),
      sbp("datum of the second node", {.datum_offset = 1}, "boundary"),
      sbp("datum frozen over a step", {.datum_frozen = true}, "time"),

      sbp("fourth order inside", {}),
      expecting(sbp("in the max norm", {}), "order = 3"),
      sbp("the weakest stable penalty", {.penalty = 0.5}),
      sbp("second order inside", {.second_order = true}),
  };
}

}  // namespace fdverify::corpus
