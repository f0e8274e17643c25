#include <algorithm>
#include <array>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/stencil.hpp"
#include "schemes/stencil/engine/recurrence.hpp"
#include "schemes/stencil/equation.hpp"
#include "schemes/stencil/linear/families.hpp"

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

/// The sum of stiffness*u equals the sum of mass*g, over the nodes j - 2 to j + 2.
struct NumerovRow {
  std::array<double, 5> stiffness{};
  std::array<double, 5> mass{};
};

/// In the coordinate z with dz = dx/k, the equation u_t = c*(k*u_x)_x + f reads u_zz = g with
/// g = (k/c)*(u_t - f). Integrating that against the hat function of a node with the spacings p and
/// q in z, and taking g as a parabola, gives Numerov's formula.
NumerovRow inner_row(double p, double q) {
  const double left = (p * p + p * q - q * q) / (12 * p);
  const double right = (q * q + p * q - p * p) / (12 * q);
  return {{0, 1 / p, -1 / p - 1 / q, 1 / q, 0}, {0, left, (p + q) / 2 - left - right, right, 0}};
}

/// The same with half a hat, for a left wall and the next two spacings. The flux through the wall
/// is conductance*(u[1] - u[-1]), so the ghost carries the slope and nothing else.
NumerovRow wall_row(double q, double next, double conductance) {
  NumerovRow row{{0, conductance, -1 / q, 1 / q - conductance, 0}};
  const std::array points{0.0, q, q + next};
  double moment = 1;
  for (int derivative = 0; derivative < 3; ++derivative) {
    moment *= q / (derivative + 2);
    const std::vector<double> weights = stencil_weights(derivative, points);
    for (std::size_t i = 0; i < 3; ++i) row.mass[2 + i] += moment * weights[i];
  }
  return row;
}

std::vector<NumerovRow> numerov_rows(const Expr& k, const Mesh& mesh, bool half_hats) {
  const std::vector<double>& x = mesh.x().nodes;
  const std::size_t n = x.size();
  std::vector<double> dz = resistances(k, mesh.x().padded(1, 1));
  if (mesh.x().periodic) dz.front() = dz.back();
  std::vector<NumerovRow> rows(n);
  for (std::size_t j = 0; j < n; ++j) rows[j] = inner_row(dz[j], dz[j + 1]);
  if (half_hats) {
    const std::vector<double> ends = values_at(k, {x.front(), x.back()});
    rows.front() = wall_row(dz[1], dz[2], ends[0] / (2 * (x[1] - x[0])));
    rows.back() = wall_row(dz[n - 1], dz[n - 2], ends[1] / (2 * (x[n - 1] - x[n - 2])));
    std::ranges::reverse(rows.back().stiffness);
    std::ranges::reverse(rows.back().mass);
  }
  return rows;
}

/// The trapezoid rule in time on those rows.
Stencils numerov_stencils(const Transport& equation, const Mesh& mesh, bool half_hats) {
  const std::vector<NumerovRow> rows = numerov_rows(equation.inner, mesh, half_hats);
  const std::vector<double> capacity =
      values_at(equation.inner / equation.outer, mesh.x().padded(2, 0));
  Stencils stencils{.sources = {{.function = equation.source}}};
  for (std::size_t k = 0; k < 5; ++k) {
    const int offset = static_cast<int>(k) - 2;
    Weight next{offset, 1};
    Weight now{offset, 0};
    std::vector<double> source;
    for (std::size_t j = 0; j < rows.size(); ++j) {
      const double mass = rows[j].mass[k] == 0 ? 0 : rows[j].mass[k] * capacity[j + k];
      next.values.push_back(mass / mesh.clock.dt() - rows[j].stiffness[k] / 2);
      now.values.push_back(-mass / mesh.clock.dt() - rows[j].stiffness[k] / 2);
      source.push_back(mass / 2);
    }
    stencils.terms.insert(stencils.terms.end(), {next, now});
    for (const double time : {0, 1}) stencils.sources[0].weights.push_back({offset, time, source});
  }
  return stencils;
}

bool has_sloped_wall(const Problem& problem) {
  return !problem.periodic(0) && (problem.condition(0).kind != BoundaryKind::dirichlet ||
                                  problem.condition(1).kind != BoundaryKind::dirichlet);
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
    if (auto objection = heat(problem)) return objection;
    const Transport equation = read_transport(problem);
    if (!depends_on(equation.outer * equation.inner, "t")) return std::optional<Objection>();
    return std::optional<Objection>("its coefficients may vary with x but not with t");
  };
  scheme.start = [constant = scheme.start](const Problem& problem, const Resolution& resolution,
                                           const Method& method) {
    const Transport equation = read_transport(problem);
    const Closure closure = chosen_closure(method);
    const bool half_hats = closure == Closure::ghost && has_sloped_wall(problem);
    if (!half_hats && !resolution.map && constant_value(equation.outer) &&
        constant_value(equation.inner)) {
      return constant(problem, resolution, method);
    }
    const Mesh mesh(problem, resolution);
    const Closing closing{.closure = closure, .order = half_hats ? 2 : 4};
    return start_recurrence({numerov_stencils(equation, mesh, half_hats), closing}, mesh);
  };
  return scheme;
}

}  // namespace fdverify::classical
