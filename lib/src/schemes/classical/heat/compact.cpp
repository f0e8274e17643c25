#include <array>
#include <cmath>

#include "schemes/classical/engine/start_up.hpp"
#include "schemes/classical/equation.hpp"
#include "schemes/classical/linear/families.hpp"

namespace fdverify::classical {
namespace {

/// The integral of 1/k across each interval between the nodes, by Gauss's two-point rule.
std::vector<double> resistances(const Expr& k, const std::vector<double>& x) {
  std::vector<double> sums(x.size() - 1);
  std::vector<double> points(sums.size());
  for (const double where : {0.5 - std::sqrt(1.0 / 12), 0.5 + std::sqrt(1.0 / 12)}) {
    for (std::size_t i = 0; i < sums.size(); ++i) points[i] = std::lerp(x[i], x[i + 1], where);
    const std::vector<double> values = values_at(k, points);
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += (x[i + 1] - x[i]) / (2 * values[i]);
  }
  return sums;
}

/// In the coordinate z with dz = dx/k, the equation u_t = c*(k*u_x)_x + f reads u_zz = g with
/// g = (k/c)*(u_t - f). Numerov's formula for the spacings p and q in z is
///
///   (u[j+1] - u[j])/q - (u[j] - u[j-1])/p = B[-1] g[j-1] + B[0] g[j] + B[1] g[j+1],
///
/// with the B that integrate a quadratic g against the hat function.
Stencils numerov_stencils(const Transport& equation, const Mesh& mesh) {
  const std::size_t n = mesh.x.size();
  std::vector<double> dz = resistances(equation.inner, mesh.padded(1));
  if (mesh.periodic) dz.front() = dz.back();
  const std::vector<double> capacity = values_at(equation.inner / equation.outer, mesh.wrapped(1));
  const double dt = mesh.clock.dt();

  Stencils stencils{.sources = {{.function = equation.source}}};
  for (std::size_t k = 0; k < 3; ++k) {
    const int offset = static_cast<int>(k) - 1;
    Weight next{offset, 1, std::vector<double>(n)};
    Weight now{offset, 0, std::vector<double>(n)};
    std::vector<double> source(n);
    for (std::size_t j = 0; j < n; ++j) {
      const double p = dz[j];
      const double q = dz[j + 1];
      const double left = (p * p + p * q - q * q) / (12 * p);
      const double right = (q * q + p * q - p * p) / (12 * q);
      const double mass = std::array{left, (p + q) / 2 - left - right, right}[k] * capacity[j + k];
      const double stiffness = std::array{1 / p, -1 / p - 1 / q, 1 / q}[k];
      next.values[j] = mass / dt - stiffness / 2;
      now.values[j] = -mass / dt - stiffness / 2;
      source[j] = mass / 2;
    }
    stencils.terms.insert(stencils.terms.end(), {next, now});
    for (const double time : {0, 1}) stencils.sources[0].weights.push_back({offset, time, source});
  }
  return stencils;
}

}  // namespace

/// Crank-Nicolson with u_t and f averaged by (1, 10, 1)/12, which cancels the error h^2/12 u_xxxx.
/// It is the theta scheme with the weight 1/2 - 1/(12 r), but for the source.
Scheme heat_compact() {
  Scheme scheme = heat_scheme({
      .name = "compact",
      .summary = "Crank-Nicolson made fourth order in space on the same three points",
      .aliases = {"douglas", "crandall"},
      .formula =
          "((u[j-1,n+1] + 10*u[j,n+1] + u[j+1,n+1]) - (u[j-1,n] + 10*u[j,n] + u[j+1,n]))/(12*dt) = "
          "a*((u[j+1,n+1] - 2*u[j,n+1] + u[j-1,n+1]) + (u[j+1,n] - 2*u[j,n] + u[j-1,n]))/(2*h^2) + "
          "((f[j-1,n+1] + 10*f[j,n+1] + f[j+1,n+1]) + (f[j-1,n] + 10*f[j,n] + f[j+1,n]))/24",
      .time_order = 2,
      .space_order = 4,
      .stability = {.number = "r"},
  });
  std::erase(scheme.options.back().choices, "nested");  // it is of second order

  scheme.objection = [heat = scheme.objection](const Problem& problem) {
    std::optional<std::string> objection = heat(problem);
    if (objection) return objection;
    const Transport equation = read_transport(problem);
    if (depends_on(equation.outer * equation.inner, "t")) {
      objection = "its coefficients may vary with x but not with t";
    }
    return objection;
  };
  scheme.start = [constant = scheme.start](const Problem& problem, const Resolution& resolution,
                                           const Method& method) {
    const Transport equation = read_transport(problem);
    if (!resolution.map && constant_value(equation.outer) && constant_value(equation.inner)) {
      return constant(problem, resolution, method);
    }
    const Mesh mesh(problem, resolution);
    const Closing closing{.closure = chosen_closure(method), .order = 4};
    return start_recurrence({numerov_stencils(equation, mesh), closing}, mesh);
  };
  return scheme;
}

}  // namespace fdverify::classical
