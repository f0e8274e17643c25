#include "schemes/lines/space/ghosts.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fdverify/error.hpp"

namespace fdverify::lines {
namespace {

/// By the polynomial through this many nodes, plus shares[k] times what one more node would add to
/// it. Any shares keep the order, so they are free to move the eigenvalues.
Extrapolation polynomial(int nodes, bool sloped, const std::vector<double>& shares = {}) {
  const auto count = static_cast<std::size_t>(nodes);
  Extrapolation rule;
  for (std::size_t k = 0; k < ghost_count; ++k) {
    const double at = -static_cast<double>(k + 1);
    rule[k] = ghost_weights({count, sloped}, at);
    if (shares.empty()) continue;
    GhostWeights gain = ghost_weights({count + 1, sloped}, at);
    gain.add(-1, rule[k]);
    rule[k].add(shares[k], gain);
  }
  return rule;
}

/// How far a polynomial through the five end nodes can be trusted, from the size of their third
/// differences beside their first: 1 - O(h^8) on smooth data, and nearly 0 at a jump.
double smoothness(const double* edge, std::ptrdiff_t inward) {
  constexpr double sensitivity = 16;
  std::array<double, 4> first{};
  for (double& difference : first) {
    difference = edge[inward] - *edge;
    edge += inward;
  }
  const double size = std::hypot(std::hypot(first[0], first[1]), std::hypot(first[2], first[3]));
  if (size == 0) return 1;
  const double third =
      std::hypot(first[0] - 2 * first[1] + first[2], first[1] - 2 * first[2] + first[3]) / size;
  const double roughness = sensitivity * third * third;
  return 1 / (1 + roughness * roughness);
}

}  // namespace

// A polynomial one degree below the order keeps that order (Gustafsson 1975). For central-6 it has
// a mode that grows like exp(0.06*t*speed/h); the shares, found by search, remove it.
GhostClosure first_derivative_closure(const Space& space) {
  const int order = space.order;
  return {order == 6 ? polynomial(order, false, {-1.75, -2.25, 0}) : polynomial(order, false),
          polynomial(std::max(order, 2), true), space.kind == SpaceKind::weno};
}

// Lower degrees would keep the order too, but with an error at the wall that hides the interior's
// on usual grids. A slope adds an eigenvalue beyond those of the interior, and the shares draw it
// in as far as they can while it stays real: from -10.1 to -6.4 at order 4, and from -12.2 to -7.7
// at order 6. Without a slope, degree 7 has a complex pair that only diffusion damps.
GhostClosure second_derivative_closure(const Space& space, bool oscillates) {
  if (space.order <= 2) return {polynomial(2, false), polynomial(2, true)};
  if (space.order <= 4) return {polynomial(6, false), polynomial(6, true, {-2.5, -2.25, 0})};
  return {polynomial(oscillates ? 6 : 8, false), polynomial(8, true, {-2.25, -1.25, -0.5})};
}

Padded::Padded(const Axis& axis, GhostClosure closure)
    : axis_(axis), closure_(std::move(closure)), padded_(axis.size() + 2 * ghost_count) {
  const std::size_t least_n = closure_.width() - 1;
  if (!axis.periodic && axis.size() <= least_n) {
    throw InputError(
        fmt::format("the boundary closures of this method need n of at least {}, not {}", least_n,
                    axis.size() - 1),
        {.key = "refine.n"});
  }
}

std::span<const double> Padded::operator()(std::span<const double> values,
                                           const Continuations& ends) {
  const std::size_t n = values.size();
  std::copy_n(values.data(), n, &padded_[ghost_count]);  // a memmove, unlike GCC 12's ranges::copy
  if (axis_.periodic) {
    wrap_ghosts(std::span(padded_).subspan(ghost_count, n), ghost_count);
  } else {
    for (std::size_t side = 0; side < 2; ++side) extrapolate(side, ends[side]);
  }
  return padded_;
}

void Padded::extrapolate(std::size_t side, const Continuation& end) {
  const std::size_t node = axis_.end_node(side);
  double* const edge = &padded_[ghost_count + node];
  const std::ptrdiff_t inward = side == 0 ? 1 : -1;
  const double slope = static_cast<double>(inward) * end.slope * axis_.spacing(node);
  const Extrapolation& rule =
      end.kind == Continuation::Kind::sloped ? closure_.sloped : closure_.plain;
  double share = closure_.constant_at_jumps ? smoothness(edge, inward) : 1;
  if (end.kind == Continuation::Kind::constant) share = 0;
  for (std::size_t k = 0; k < ghost_count; ++k) {
    double rise = rule[k].datum * slope;
    for (std::size_t i = 1; i < rule[k].nodes.size(); ++i) {
      rise += rule[k].nodes[i] * (edge[inward * static_cast<std::ptrdiff_t>(i)] - *edge);
    }
    edge[-inward * static_cast<std::ptrdiff_t>(k + 1)] = *edge + share * rise;
  }
}

}  // namespace fdverify::lines
