#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specimen.hpp"

namespace fdverify::corpus {
namespace {

/// -dx(k*u_x) - dy(k*u_y) = f on [0, 1] x [0, height] by over-relaxation, with k = 1 + slope*x and
/// u = size*exp(x)*sin(wave*y + 0.4). Each default is right.
struct Plate {
  double size = 1;
  double wave = 3;
  double height = 1;
  double slope = 0;
  bool neumann_top = false;
  bool first_order_top = false;
  bool source_transposed = false;
  bool output_transposed = false;
  bool square_cells = false;  ///< takes the spacing in y to be that in x
  double face = 0.5;
  double source_factor = 1;
  double source_offset = 0;  ///< in cells
  int extra_intervals = 0;
  double tolerance = 1e-13;  ///< on the largest change in a sweep, over the size
  int most_sweeps = 0;       ///< 0 for as many as it takes
  bool over_relaxed = true;
  bool corners_unset = false;
  bool single = false;

  [[nodiscard]] double u(double x, double y) const {
    return size * std::exp(x) * std::sin(wave * y + 0.4);
  }
  [[nodiscard]] double u_y(double x, double y) const { return wave * u(x, y + pi / (2 * wave)); }
  [[nodiscard]] double f(double x, double y) const {
    return ((1 + slope * x) * (wave * wave - 1) - slope) * u(x, y);
  }
};

Output relax(const Plate& p, int intervals) {
  const std::vector<double> x = positions(0, 1, intervals, intervals + 1);
  const std::vector<double> y = positions(0, p.height, intervals, intervals + 1);
  const std::size_t n = x.size() - 1;
  const std::size_t row = n + 1;
  const double hx = 1.0 / (intervals + p.extra_intervals);
  const double hy = p.square_cells ? hx : p.height * hx;
  std::vector<double> u(row * row), f(row * row), slope(row);
  for (std::size_t j = 0; j <= n; ++j) {
    slope[j] = p.u_y(x[j], p.height);
    for (std::size_t i = 0; i <= n; ++i) {
      if (i == 0 || i == n || j == 0 || (j == n && !p.neumann_top))
        u[j * row + i] = p.u(x[i], y[j]);
      f[j * row + i] =
          p.source_factor *
          (p.source_transposed ? p.f(x[j], y[i]) : p.f(x[i] + p.source_offset * hx, y[j]));
    }
  }
  const double omega = p.over_relaxed ? 2 / (1 + 0.8 * pi / intervals) : 1;
  double change = p.size;
  for (int sweep = 0;
       change > p.tolerance * p.size &&
       sweep <
           (p.most_sweeps > 0 ? p.most_sweeps : 40 * intervals * (p.over_relaxed ? 1 : intervals));
       ++sweep) {
    change = 0;
    for (std::size_t j = 1; j < (p.neumann_top ? row : n); ++j) {
      for (std::size_t i = 1; i < n; ++i) {
        const std::size_t at = j * row + i;
        const double west = (1 + p.slope * (x[i] - (1 - p.face) * hx)) / (hx * hx);
        const double east = (1 + p.slope * (x[i] + p.face * hx)) / (hx * hx);
        const double across = (1 + p.slope * x[i]) / (hy * hy);
        const double north = j < n ? u[at + row] : u[at - row] + 2 * hy * slope[i];
        double step =
            omega *
            ((f[at] + west * u[at - 1] + east * u[at + 1] + across * (u[at - row] + north)) /
                 (west + east + 2 * across) -
             u[at]);
        if (j == n && p.first_order_top) step = u[at - row] + hy * slope[i] - u[at];
        u[at] = p.single ? static_cast<float>(u[at] + step) : u[at] + step;
        change = std::max(change, std::abs(step));
      }
    }
  }
  if (p.corners_unset) u.front() = u.back() = 0;
  for (std::size_t j = 0; j <= n; ++j) {
    for (std::size_t i = 0; i <= n; ++i) {
      if (p.output_transposed && i < j) std::swap(u[j * row + i], u[i * row + j]);
    }
  }
  if (p.single) {
    for (double& value : u) value = static_cast<float>(value);
  }
  return {{x, y}, u};
}

Specimen plate(const std::string& name, const Plate& p, const std::string& cause = "") {
  return {"Poisson: " + name,
          fmt::format(
              "equation = '-dx(k*u_x) - dy(k*u_y) = 0'\nparameters = {{ k = '1 + {}*x' }}\nx = [0, "
              "1]\ny = [0, {}]\n"
              "exact = '{}*exp(x)*sin({}*y + 0.4)'\nboundary = {{ all = 'dirichlet', top = '{}' }}",
              p.slope, p.height, p.size, p.wave, p.neumann_top ? "neumann" : "dirichlet"),
          [p](Request request) { return relax(p, request.n); },
          {8, 16, 32, 64},
          "",
          "order = 2",
          cause};
}

Specimen plate_without_exact(Specimen specimen) {
  const std::string wall = "'u = exp(x)*sin(3*y + 0.4)'";
  specimen.problem =
      "equation = '-u_xx - u_yy = 8*exp(x)*sin(3*y + 0.4)'\nx = [0, 1]\ny = [0, 1]\nboundary = " +
      wall;
  return specimen;
}

}  // namespace

std::vector<Specimen> poisson_specimens() {
  return {
      plate("first-order Neumann", {.neumann_top = true, .first_order_top = true}, "boundary"),
      with(plate("first-order Neumann, as a cloud", {.neumann_top = true, .first_order_top = true},
                 "boundary"),
           &Specimen::scattered, true),
      plate("corners never set", {.corners_unset = true}, "boundary"),
      plate("source's indices swapped", {.source_transposed = true}, "inconsistent"),
      plate("output's indices swapped", {.output_transposed = true}, "inconsistent"),
      plate("hx used for hy", {.height = 1.5, .square_cells = true}, "inconsistent"),
      plate("source with the wrong sign", {.source_factor = -1}, "inconsistent"),
      plate("source 0.1% high", {.source_factor = 1.001}, "inconsistent"),
      plate("source 0.1% low, size 1e9", {.size = 1e9, .source_factor = 0.999}, "inconsistent"),
      plate("loose tolerance", {.tolerance = 1e-5, .over_relaxed = false}, "inconsistent"),
      plate("slightly loose tolerance", {.tolerance = 1e-6, .over_relaxed = false}, "inconsistent"),
      plate("a fixed number of sweeps", {.most_sweeps = 60}, "inconsistent"),
      plate("h = 1/(n + 1)", {.extra_intervals = 1}, "space"),
      plate("coefficient at a node, not a face", {.slope = 2, .face = 1}, "space"),
      plate("source at the cell centre", {.source_offset = 0.5}, "space"),
      plate_without_exact(
          plate("h = 1/(n - 1), no exact solution", {.extra_intervals = -1}, "space")),
      with(plate("n ignored", {}, "not-refined"), &Specimen::code,
           [](Request) { return relax({}, 16); }),

      plate("a Neumann side and a coefficient", {.slope = 2, .neumann_top = true}),
      plate("single precision", {.most_sweeps = 500, .single = true}),
      with(plate("six digits", {}), &Specimen::digits, 6),
      plate("size 1e-9, oblong cells", {.size = 1e-9, .height = 1.5}),
      plate("an honest tolerance", {.tolerance = 1e-8}),
      ladder(plate("uneven ratios", {}), {7, 12, 19, 33, 45}),
      ladder(plate("under-resolved coarse levels", {.wave = 25}), {3, 6, 12, 24, 48, 96}),
      ladder(with(plate_without_exact(plate("a cloud, no exact solution", {})),
                  &Specimen::scattered, true),
             {10, 15, 23, 35}),
  };
}

}  // namespace fdverify::corpus
