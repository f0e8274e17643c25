#include "schemes/plane/space/walls.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/error.hpp"

namespace fdverify::plane {
namespace {

void require_slope(const Condition& condition, const Points& points, std::size_t side, double t) {
  const std::vector<double> beta = sample(condition.beta, points, t);
  const auto zero = std::ranges::find(beta, 0.0);
  if (zero == beta.end()) return;
  throw InputError(
      fmt::format("the derivative in the condition on the {} side has the coefficient 0 at {}; a "
                  "side must be Dirichlet all along, or nowhere",
                  side_names.at(side),
                  describe_point(points, static_cast<std::size_t>(zero - beta.begin()))),
      {.key = "problem.boundary"});
}

Points side_points(const Mesh& mesh, std::size_t side) {
  const std::vector<double>& across = mesh.axes.at(side / 2).nodes;
  const std::vector<double>& along = mesh.axes.at(1 - side / 2).nodes;
  Points::Arrays coordinates(mesh.problem->dimension(), along);
  coordinates[side / 2].assign(along.size(), side % 2 == 0 ? across.front() : across.back());
  return Points::scattered(std::move(coordinates), std::vector<double>(along.size(), 1.0));
}

}  // namespace

Walls::Walls(const Problem& problem, const Mesh& mesh) {
  const double start = problem.time ? problem.time->lo : 0;
  for (std::size_t side = 0; side < 2 * problem.dimension(); ++side) {
    const Condition& condition = problem.condition(side);
    WallData& wall = walls_.at(side);
    wall.kind = condition.kind;
    if (!wall.fixed() && !wall.sloped()) continue;

    const Points points = side_points(mesh, side);
    const std::size_t across = side % 2 == 0 ? 0 : mesh.axes.at(side / 2).size() - 1;
    for (std::size_t k = 0; k < points.size(); ++k) {
      wall.nodes.push_back(side < 2 ? mesh.node({across, k}) : mesh.node({k, across}));
    }
    wall.data.resize(points.size());
    if (wall.fixed()) {
      data_.at(side).emplace(condition.value, points);
      fixed_nodes_.insert(fixed_nodes_.end(), wall.nodes.begin(), wall.nodes.end());
      continue;
    }
    require_slope(condition, points, side, start);
    wall.ratio.resize(points.size());
    data_.at(side).emplace(condition.value / condition.beta, points);
    ratios_vary_ |= !ratios_.at(side).emplace(condition.alpha / condition.beta, points).is_steady();
  }
  std::ranges::sort(fixed_nodes_);
  fixed_nodes_.erase(std::unique(fixed_nodes_.begin(), fixed_nodes_.end()), fixed_nodes_.end());
  move_to(start);
}

void Walls::move_to(double t) {
  for (std::size_t side = 0; side < walls_.size(); ++side) {
    if (data_[side]) data_[side]->evaluate(t, walls_[side].data);
    if (ratios_[side]) ratios_[side]->evaluate(t, walls_[side].ratio);
  }
}

void Walls::impose(std::span<double> u) const {
  for (std::size_t side = 0; side < walls_.size(); ++side) {
    const WallData& wall = walls_[side];
    if (!wall.fixed()) continue;
    for (std::size_t k = 0; k < wall.nodes.size(); ++k) {
      const bool shared = side >= 2 && ((k == 0 && walls_[0].fixed()) ||
                                        (k + 1 == wall.nodes.size() && walls_[1].fixed()));
      u[wall.nodes[k]] = shared ? (u[wall.nodes[k]] + wall.data[k]) / 2 : wall.data[k];
    }
  }
}

void Walls::add_data(std::span<const WallLink> links, double factor, std::span<double> out) const {
  for (const WallLink& link : links) {
    out[link.node] += factor * link.factor * walls_[link.side].data[link.position];
  }
}

}  // namespace fdverify::plane
