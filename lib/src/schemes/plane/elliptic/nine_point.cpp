// The compact scheme for a*u_xx + b*u_yy + c*u = g with constants a, b and c. With A = a/hx^2,
// B = b/hy^2 and the undivided second differences Dx and Dy,
//
//   (A*Dx + B*Dy + (A + B)/12*Dx*Dy) u = M (g - c*u),   M = 1 + (Dx + Dy)/12.
//
// It is of order 4; of order 2 if M is left out; and of order 6 for Laplace's equation on squares.

#include <fmt/core.h>

#include "schemes/plane/elliptic/steady.hpp"
#include "schemes/plane/schemes.hpp"

namespace fdverify::plane {
namespace {

// M applied to the values, in place. Nodes on a wall are of no use afterwards.
void smooth_load(const Mesh& mesh, std::vector<double>& values) {
  const std::size_t nx = mesh.nx(), ny = mesh.ny();
  const std::vector<double> g = values;
  for_each_line(ny, nx, [&](std::size_t j) {
    const double *row = &g[j * nx], *below = &g[wrapped(j, -1, ny) * nx];
    const double* above = &g[wrapped(j, 1, ny) * nx];
    for (std::size_t i = 0; i < nx; ++i) {
      const double sides = row[i > 0 ? i - 1 : nx - 1] + row[i + 1 < nx ? i + 1 : 0];
      values[j * nx + i] = (8 * row[i] + sides + below[i] + above[i]) / 12;
    }
  });
}

std::vector<double> solve_nine_point(const Problem& problem, const Resolution& resolution,
                                     const Method& method) {
  require_uniform(resolution, "nine-point");
  const GridProblem steady{problem, resolution};
  const auto [a, b, c] = as_helmholtz(steady.equation).value();
  const double hx = steady.mesh.axes[0].h, hy = steady.mesh.axes[1].h;
  SeparableStencil stencil{.x = a / (hx * hx), .y = b / (hy * hy), .shift = c};
  stencil.cross = (stencil.x + stencil.y) / 12;
  std::vector<double> load = steady.load();
  if (method.options.at("correction") == "laplacian") {
    stencil.x += c / 12;
    stencil.y += c / 12;
    smooth_load(steady.mesh, load);
  }
  return solve_steady(steady, stencil, std::move(load));
}

std::optional<Objection> nine_point_objection(const Problem& problem) {
  if (auto why = elliptic_objection(problem, {.time_derivatives = 0, .takes = is_helmholtz_term})) {
    return why;
  }
  return boundary_objection(problem, {BoundaryKind::dirichlet, BoundaryKind::periodic});
}

void write_nine_point_in_full(Scheme& scheme, const Method& method) {
  const bool corrected = method.options.at("correction") == "laplacian";
  const auto second = [](const char* j) {
    return fmt::format("(u[i-1,{0}] - 2*u[i,{0}] + u[i+1,{0}])", j);
  };
  scheme.model = "a*u_xx + b*u_yy = 0";
  scheme.formula = fmt::format(
      "(a*{1} + b*(u[i,j-1] - 2*u[i,j] + u[i,j+1]) + (a + b)/12*({0} - 2*{1} + {2}))/h^2 = {3}",
      second("j-1"), second("j"), second("j+1"),
      corrected ? "(8*f[i,j] + f[i-1,j] + f[i+1,j] + f[i,j-1] + f[i,j+1])/12" : "f[i,j]");
  if (!corrected) scheme.space_order = 2;
}

}  // namespace

Scheme nine_point() {
  return {.name = "nine-point",
          .family = "elliptic",
          .summary = "the compact scheme for Poisson and Helmholtz; order 6 for Laplace on squares",
          .aliases = {"9-point", "mehrstellen"},
          .model = "-(u_xx + u_yy) = 0",
          .formula =
              "-(4*(u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1]) + u[i-1,j-1] + u[i+1,j-1] + "
              "u[i-1,j+1] + u[i+1,j+1] - 20*u[i,j])/(6*h^2) = "
              "(8*f[i,j] + f[i-1,j] + f[i+1,j] + f[i,j-1] + f[i,j+1])/12",
          .space_order = 4,
          .options = {{.key = "correction",
                       .choices = {"laplacian", "none"},
                       .fallback = "laplacian",
                       .summary = "adds h^2/12 times the source's Laplacian; order 2 without it"}},
          .specialise = write_nine_point_in_full,
          .objection = nine_point_objection,
          .steady = solve_nine_point};
}

}  // namespace fdverify::plane
