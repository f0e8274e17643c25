// Heat in a cylinder, whose equation is singular on the axis.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t = u_rr + u_r/r + f by Crank-Nicolson, with u = cos(2r)*exp(-t). Each default is right.
struct Cylinder {
  bool cells = false;        ///< cell centres, which keep off the axis
  double curvature = 1;      ///< the factor of u_r/r
  double forward = 0;        ///< 1 for forward differences of u_r
  double radius_offset = 0;  ///< in cells
  bool axis_frozen = false;
  double source_time = 0.5;  ///< in steps
};

Specimen cylinder(const std::string& name, const Cylinder& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values r = positions(0, 1, request.n, request.n + (s.cells ? 0 : 1), s.cells ? 0.5 : 0);
    const std::size_t last = r.size() - 1;
    const double h = 1.0 / request.n;
    const double d = 1 / (h * h);
    const double dt = 0.5 / request.steps;
    Bands a(r.size());
    for (std::size_t j = s.cells ? 0 : 1; j < (s.cells ? r.size() : last); ++j) {
      const double c = s.curvature / (2 * h * (r[j] + s.radius_offset * h));
      a.set(j, d - c * (1 - s.forward), -2 * d - 2 * c * s.forward, d + c * (1 + s.forward));
    }
    Values source = sampled(r, [](double at) {
      return 3 * std::cos(2 * at) + (at > 0 ? 2 * std::sin(2 * at) / at : 4);
    });
    if (s.cells) {  // ghost cells: a mirror at the axis, and 2*wall - u outside
      a.diagonal[0] += a.below[0];
      a.diagonal[last] -= a.above[last];
      source[last] += 2 * a.above[last] * std::cos(2.0);
    } else if (s.axis_frozen) {
      source[0] = 0;
    } else {  // u_r/r tends to u_rr
      a.set(0, 0, -2 * (1 + s.curvature) * d, 2 * (1 + s.curvature) * d);
    }
    Values u = sampled(r, [](double at) { return std::cos(2 * at); });
    for (int step = 0; step < request.steps; ++step) {
      u = plus(plus(u, dt / 2, a.times(u)), dt * std::exp(-(step + s.source_time) * dt), source);
      if (!s.cells) u[last] = std::cos(2.0) * std::exp(-(step + 1) * dt);
      u = a.implicit(dt / 2, u);
    }
    return Output{{r}, u};
  };
  return {"cylinder: " + name,
          "equation = 'u_t = u_xx + u_x/x'\nx = [0, 1]\nt = [0, 0.5]\nexact = "
          "'cos(2*x)*exp(-t)'\nboundary = { left = 'neumann', right = 'dirichlet' }",
          code,
          {10, 20, 40, 80, 160},
          "0.25*h",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> axis_specimens() {
  return {
      cylinder("a sphere's curvature", {.curvature = 2}, "inconsistent"),
      cylinder("forward difference of u_r", {.forward = 1}, "space"),
      cylinder("radius counted from 1", {.radius_offset = 1}, "space"),
      cylinder("radius of the outer face", {.cells = true, .radius_offset = 0.5}, "space"),
      cylinder("axis never updated", {.axis_frozen = true}, "boundary"),
      cylinder("source at the old time", {.source_time = 0}, "time"),

      cylinder("a node on the axis", {}),
      cylinder("cell centres", {.cells = true}),
      ladder(with(cylinder("six digits", {}), &Specimen::digits, 6), {8, 12, 18, 27, 40}),
  };
}

}  // namespace fdverify::corpus
