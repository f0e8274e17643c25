#include "field/layout.hpp"

#include <algorithm>
#include <functional>

#include "field/averages.hpp"
#include "field/interpolate.hpp"
#include "field/region.hpp"
#include "field/scattered.hpp"

namespace fdverify {
namespace {

Field times(Field a, std::span<const double> b) {
  std::ranges::transform(a, b, a.begin(), std::multiplies());
  return a;
}

// Exact for the fit's polynomials on a straight cell, collapsed or not.
CellRules rules_of(const CellMesh& mesh, const std::optional<Expr>& measure, int degree) {
  const std::size_t count = (static_cast<std::size_t>(degree) + mesh.dimension() + 2) / 2;
  const auto density = measure ? std::optional<SpaceFunction>(*measure) : std::nullopt;
  return [&mesh, density, count](std::size_t cell, std::vector<WeightedPosition>& rule) {
    cell_quadrature(mesh, cell, count, rule);
    if (!density) return;
    SpaceFunction own = *density;
    for (auto& [at, weight] : rule) weight *= own(at);
  };
}

Field carry_averages(const Sites& from, std::span<const double> values, const Sites& to,
                     const std::optional<Expr>& measure, double order) {
  if (!from.mesh->is_grid() || !to.mesh->is_grid()) {
    const int degree = fit_degree(from.points.dimension(), order);
    return fit_scattered(from.cloud(), values, to.points, degree,
                         rules_of(*from.mesh, measure, degree),
                         rules_of(*to.mesh, measure, degree));
  }
  const Field weights = weights_of(from, measure);
  Field masses = rebin(from.mesh->nodes, times(weights, values), to.mesh->nodes, order);
  std::ranges::transform(masses, rebin(from.mesh->nodes, weights, to.mesh->nodes, order),
                         masses.begin(), std::divides());
  return masses;
}

}  // namespace

const Cloud& Sites::cloud() const {
  if (!cloud_) cloud_ = std::make_shared<const Cloud>(points);
  return *cloud_;
}

const std::shared_ptr<const Locator>& Sites::locator() const {
  if (!locator_) locator_ = std::make_shared<const Locator>(mesh);
  return locator_;
}

const std::vector<WallFace>& Sites::walls() const {
  if (!walls_)
    walls_ = std::make_shared<const std::vector<WallFace>>(wall_faces(*mesh, *locator()));
  return *walls_;
}

Layout Layout::shared(Sites sites, std::size_t count) {
  return {{count, std::make_shared<const Sites>(std::move(sites))}};
}

bool Layout::is_shared() const {
  return std::ranges::adjacent_find(unknowns, std::not_equal_to()) == unknowns.end();
}

const Sites& Layout::first() const {
  std::size_t k = 0;
  while (k + 1 < unknowns.size() && !has(k)) ++k;
  return *unknowns[k];
}

std::size_t Layout::offset(std::size_t k) const {
  std::size_t sum = 0;
  for (std::size_t i = 0; i < k; ++i) sum += unknowns[i]->points.size();
  return sum;
}

Field weights_of(const Sites& sites, const std::optional<Expr>& measure) {
  if (sites.points.size() == 0) return {};
  Field weights = sites.volumes.empty() ? all_weights(sites.points) : sites.volumes;
  if (!measure) return weights;
  return times(std::move(weights), values_of(*measure, sites, {}, 0));
}

Field values_of(const Expr& e, const Sites& sites, const std::optional<Expr>& measure, double t) {
  if (sites.points.size() == 0) return {};
  return sites.kind == ValueKind::averages ? cell_averages(e, *sites.mesh, measure, t)
                                           : sample(e, sites.points, t);
}

Field interpolate(const Sites& from, std::span<const double> values, const Points& to,
                  double order) {
  if (from.points.is_tensor()) return interpolate(from.points, values, to, order);
  return fit_scattered(from.cloud(), values, to, fit_degree(to.dimension(), order));
}

Field carry(const Sites& from, std::span<const double> values, const Sites& to,
            const std::optional<Expr>& measure, double order) {
  if (same_points(from.points, to.points)) return {values.begin(), values.end()};
  return from.kind == ValueKind::averages ? carry_averages(from, values, to, measure, order)
                                          : interpolate(from, values, to.points, order);
}

std::optional<Sites> on_implied_cells(const Points& points, ValueKind kind, const Problem& problem,
                                      const Resolution& resolution, double rounding) {
  if (!points.is_tensor() || points.dimension() == 0) return std::nullopt;
  Sites sites(points);
  sites.kind = kind;
  sites.on_cells = kind == ValueKind::averages;
  CellMesh mesh;
  for (std::size_t d = 0; d < points.dimension(); ++d) {
    const auto axis = points.axis(d);
    auto nodes = sites.on_cells ? faces_about(axis, problem, d, resolution,
                                              rounding * problem.space[d].length())
                                : Field(axis.begin(), axis.end());
    if (!nodes || nodes->size() < 2) return std::nullopt;
    mesh.nodes.push_back(std::move(*nodes));
  }
  if (sites.on_cells) sites.volumes = all_weights(centroids_of(mesh));
  sites.mesh = std::make_shared<const CellMesh>(std::move(mesh));
  return sites;
}

}  // namespace fdverify
