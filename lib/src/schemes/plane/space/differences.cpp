// Second-order differences on a 3 x 3 box, for any spacing.
//
// A term D(k*D u) or D(a*u) is the difference of the fluxes through the two faces of the node's
// cell, with k or a taken at the faces. On a Neumann or Robin wall the cell is half as wide and the
// condition gives the flux through the wall. For constant k this is the ghost-node closure, but it
// never needs a coefficient outside the domain. Its first-order error on the wall's row leaves the
// solution second order.

#include "schemes/plane/space/differences.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fdverify/error.hpp"

namespace fdverify::plane {
namespace {

// A difference along one axis: weights of the neighbours -1, 0 and 1, and of the wall's data.
struct LineRule {
  std::array<double, 3> weights{};
  double data = 0;

  double& at(int offset) { return weights[static_cast<std::size_t>(offset) + 1]; }
};

LineRule one_sided(const Axis& axis, std::size_t i, int direction) {
  LineRule rule;
  rule.at(direction) = direction / axis.gap(i, direction);
  rule.at(0) = -rule.at(direction);
  return rule;
}

// The first derivative from the nodes alone.
LineRule nodal_slope(const Axis& axis, std::size_t i) {
  const double p = axis.gap(i, -1), q = axis.gap(i, 1);
  if (p == 0 || q == 0) return one_sided(axis, i, p == 0 ? 1 : -1);
  return {{-q / (p * (p + q)), (q - p) / (p * q), p / (q * (p + q))}};
}

class Assembler {
 public:
  Assembler(const GridProblem& grid, Convection convection, double t)
      : mesh_(grid.mesh), walls_(grid.walls), upwind_(convection == Convection::upwind), t_(t) {}

  void add(const PdeTerm& term) {
    const std::vector<double> outer = sample(term.outer, mesh_.points(), t_);
    if (term.by) inner_ = sample(term.inner, mesh_.points(), t_);
    if (term.by && !term.mixed()) sample_faces(term.inner, *term.by);
    for (std::size_t j = 0; j < mesh_.ny(); ++j) {
      for (std::size_t i = 0; i < mesh_.nx(); ++i) {
        const NodeIndex at{i, j};
        const double factor = outer[mesh_.node(at)];
        if (term.mixed()) {
          add_mixed(at, *term.by, *term.of, factor);
        } else if (term.by) {
          put(at, *term.by, term.of ? diffusion(at, *term.by) : transport(at, *term.by, factor),
              factor);
        } else if (term.of) {
          put(at, *term.of, convection(at, *term.of, factor), factor);
        } else {
          result_.matrix.band(0, 0)[mesh_.node(at)] += factor;
        }
      }
    }
    require_finite(term);
  }

  Differences finish() && { return std::move(result_); }

 private:
  [[nodiscard]] static std::size_t nearest_side(const NodeIndex& at, std::size_t d) {
    return 2 * d + (at[d] == 0 ? 0 : 1);
  }

  // The Neumann or Robin wall across axis d on which the node lies, or null.
  [[nodiscard]] const WallData* sloped_wall(const NodeIndex& at, std::size_t d) const {
    const WallData& wall = walls_[nearest_side(at, d)];
    return wall.sloped() && (at[d] == 0 || at[d] + 1 == mesh_.axes[d].size()) ? &wall : nullptr;
  }

  [[nodiscard]] LineRule slope(const NodeIndex& at, std::size_t d) const {
    if (const WallData* wall = sloped_wall(at, d)) return {{0, -wall->ratio[at[1 - d]], 0}, 1};
    return nodal_slope(mesh_.axes[d], at[d]);
  }

  // In u_t = factor*u_x, values come from the side to which the factor points.
  [[nodiscard]] LineRule convection(const NodeIndex& at, std::size_t d, double factor) const {
    if (!upwind_) return slope(at, d);
    const int direction = factor > 0 ? 1 : -1;
    if (mesh_.axes[d].gap(at[d], direction) > 0) return one_sided(mesh_.axes[d], at[d], direction);
    return sloped_wall(at, d) != nullptr ? slope(at, d) : LineRule{};
  }

  [[nodiscard]] LineRule diffusion(const NodeIndex& at, std::size_t d) const {
    const Axis& axis = mesh_.axes[d];
    LineRule rule;
    for (const int direction : {-1, 1}) {
      if (const double gap = axis.gap(at[d], direction); gap > 0) {
        rule.at(direction) = face(at, d, direction) / (gap * axis.width(at[d]));
        rule.at(0) -= rule.at(direction);
      } else if (const WallData* wall = sloped_wall(at, d)) {
        rule.data = direction * inner_[mesh_.node(at)] / axis.width(at[d]);
        rule.at(0) -= rule.data * wall->ratio[at[1 - d]];
      }
    }
    return rule;
  }

  [[nodiscard]] LineRule transport(const NodeIndex& at, std::size_t d, double factor) const {
    const Axis& axis = mesh_.axes[d];
    const double here = inner_[mesh_.node(at)];
    const bool on_wall = axis.gap(at[d], -1) == 0 || axis.gap(at[d], 1) == 0;
    LineRule rule;
    // An upwind flux over half a cell would count u_x twice, so a wall takes a*u_x + a_x*u.
    if (upwind_ && on_wall) {
      rule = convection(at, d, factor * here);
      for (double& weight : rule.weights) weight *= here;
      rule.data *= here;
    }
    for (const int direction : {-1, 1}) {
      const bool open = axis.gap(at[d], direction) > 0;
      const double speed = open ? face(at, d, direction) : here;
      const double upwind_share = !on_wall && factor * speed * direction > 0 ? 1 : 0;
      const double share = !open ? 0 : upwind_ ? upwind_share : 0.5;  // of the neighbour
      rule.at(direction) += share * direction * speed / axis.width(at[d]);
      rule.at(0) += (1 - share) * direction * speed / axis.width(at[d]);
    }
    return rule;
  }

  void add_mixed(const NodeIndex& at, std::size_t by, std::size_t of, double factor) {
    LineRule across = nodal_slope(mesh_.axes[by], at[by]);
    for (const int offset : {-1, 0, 1}) {
      if (across.at(offset) == 0) continue;
      NodeIndex beside = at;
      beside[by] = wrapped(at[by], offset, mesh_.axes[by].size());
      put(at, of, slope(beside, of), factor * across.at(offset) * inner_[mesh_.node(beside)],
          offset);
    }
  }

  // Adds a rule along axis d to the node's row, on the grid line `beside` lines away.
  void put(const NodeIndex& at, std::size_t d, LineRule rule, double factor, int beside = 0) {
    const std::size_t node = mesh_.node(at);
    for (const int offset : {-1, 0, 1}) {
      if (rule.at(offset) == 0) continue;
      (d == 0 ? result_.matrix.band(offset, beside) : result_.matrix.band(beside, offset))[node] +=
          factor * rule.at(offset);
    }
    if (rule.data == 0) return;
    const std::size_t position = wrapped(at[1 - d], beside, mesh_.axes[1 - d].size());
    result_.links.push_back({node, nearest_side(at, d), position, factor * rule.data});
  }

  void sample_faces(const Expr& coefficient, std::size_t d) {
    Points::Arrays axes{mesh_.axes[0].nodes, mesh_.axes[1].nodes};
    axes.resize(mesh_.problem->dimension());
    axes[d].resize(mesh_.axes[d].intervals());
    for (std::size_t i = 0; i < axes[d].size(); ++i) axes[d][i] += mesh_.axes[d].gap(i, 1) / 2;
    faces_ = sample(coefficient, Points::tensor(std::move(axes), *mesh_.problem), t_);
  }

  [[nodiscard]] double face(NodeIndex at, std::size_t d, int direction) const {
    const std::size_t count = mesh_.axes[d].intervals();
    if (direction < 0) at[d] = (at[d] > 0 ? at[d] : count) - 1;
    return faces_[at[1] * (d == 0 ? count : mesh_.nx()) + at[0]];
  }

  void require_finite(const PdeTerm& term) {
    std::vector<double> sums = result_.matrix.row_sums();
    for (const WallLink& link : result_.links) sums[link.node] += link.factor;
    for (const std::size_t node : walls_.fixed_nodes()) sums[node] = 0;
    for (std::size_t node = 0; node < sums.size(); ++node) {
      if (std::isfinite(sums[node])) continue;
      throw InputError(
          fmt::format("the coefficient of {} is not finite at {}", to_string(term.written.atom),
                      describe_point(mesh_.points(), node)),
          {.key = "problem.equation"});
    }
  }

  const Mesh& mesh_;
  const Walls& walls_;
  bool upwind_;
  double t_;
  Differences result_{
      BoxMatrix({mesh_.nx(), mesh_.ny()}, {mesh_.x().periodic, mesh_.axes[1].periodic})};
  std::vector<double> inner_;  // of the term in hand, at the nodes
  std::vector<double> faces_;  // and midway between them
};

}  // namespace

void Differences::apply(const Walls& walls, std::span<const double> u,
                        std::span<double> out) const {
  matrix.multiply(u, out);
  walls.add_data(links, 1, out);
}

Differences GridProblem::differences(std::span<const PdeTerm> terms, Convection convection,
                                     double t) const {
  Assembler assembler(*this, convection, t);
  for (const PdeTerm& term : terms) assembler.add(term);
  return std::move(assembler).finish();
}

}  // namespace fdverify::plane
