#include "schemes/lines/space/ghosts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "fdverify/error.hpp"
#include "fdverify/stencil.hpp"

namespace fdverify::lines {
namespace {

/// By the polynomial through this many nodes. With the slope as well it is one degree higher:
/// L(i) + (slope - L'(0))*w(i)/w'(0), where L is the plain one and w vanishes at the nodes.
Extrapolation polynomial(int nodes, bool with_slope) {
  std::vector<double> points(static_cast<std::size_t>(nodes));
  std::iota(points.begin(), points.end(), 0.0);
  Extrapolation rule;
  for (std::size_t k = 0; k < ghost_count; ++k) {
    const double at = -static_cast<double>(k + 1);
    rule.weights[k] = stencil_weights(0, points, at);
    if (!with_slope) continue;
    double& share = rule.of_slope[k];
    share = at;
    for (int i = 1; i < nodes; ++i) share *= 1 - at / i;
    const std::vector<double> own_slope = stencil_weights(1, points);
    for (std::size_t i = 0; i < points.size(); ++i) rule.weights[k][i] -= share * own_slope[i];
  }
  return rule;
}

/// That polynomial plus shares[k] times what one more node would add to it. Any shares keep the
/// order, so they are free to move the eigenvalues.
Extrapolation blend(int nodes, bool with_slope, const std::array<double, ghost_count>& shares) {
  Extrapolation rule = polynomial(nodes, with_slope);
  const Extrapolation wider = polynomial(nodes + 1, with_slope);
  for (std::size_t k = 0; k < ghost_count; ++k) {
    rule.weights[k].push_back(0);
    for (std::size_t i = 0; i < wider.nodes(); ++i) {
      rule.weights[k][i] += shares[k] * (wider.weights[k][i] - rule.weights[k][i]);
    }
    rule.of_slope[k] += shares[k] * (wider.of_slope[k] - rule.of_slope[k]);
  }
  return rule;
}

}  // namespace

// A polynomial one degree below the order keeps that order (Gustafsson 1975). For central-6 it has
// a mode that grows like exp(0.06*t*speed/h); the shares, found by search, remove it.
Closure first_derivative_closure(const Space& space) {
  const int order = space.order;
  return {order == 6 ? blend(order, false, {-1.75, -2.25, 0}) : polynomial(order, false),
          polynomial(std::max(order, 2), true)};
}

// Every eigenvalue is real, as waves need. A slope adds one beyond those of the interior stencil,
// and the shares draw it in as far as they can without making it complex: from -7.4 to -5.4
// (against -5.3) at order 4, and from -10.2 to -7.0 (against -6.0) at order 6.
Closure second_derivative_closure(const Space& space) {
  const int order = space.order + space.order % 2;
  if (order == 2) return {polynomial(2, false), polynomial(2, true)};
  const double share = order == 4 ? -1.25 : -2.5;
  return {polynomial(order, false), blend(order, true, {share, share, share})};
}

Padded::Padded(const Line& line, Closure closure)
    : line_(line), closure_(std::move(closure)), padded_(line.size() + 2 * ghost_count) {
  const std::size_t least_n = std::max(closure_.plain.nodes(), closure_.sloped.nodes());
  if (!line.periodic && line.size() <= least_n) {
    throw InputError(
        fmt::format("the boundary closures of this method need n of at least {}, not {}", least_n,
                    line.size() - 1),
        {.key = "refine.n"});
  }
}

std::span<const double> Padded::operator()(std::span<const double> values,
                                           const Continuations& ends) {
  const std::size_t n = values.size();
  std::ranges::copy(values, padded_.begin() + ghost_count);
  if (line_.periodic) {
    for (std::size_t k = 0; k < ghost_count; ++k) {
      padded_[ghost_count - 1 - k] = padded_[ghost_count - 1 - k + n];
      padded_[ghost_count + n + k] = padded_[ghost_count + k];
    }
  } else {
    extrapolate(0, ends[0]);
    extrapolate(1, ends[1]);
  }
  return padded_;
}

void Padded::extrapolate(std::size_t side, const Continuation& end) {
  const std::size_t node = line_.end_node(side);
  double* const edge = &padded_[ghost_count + node];
  const std::ptrdiff_t inward = side == 0 ? 1 : -1;
  const double slope = static_cast<double>(inward) * end.slope * line_.width(node);
  const Extrapolation& rule =
      end.kind == Continuation::Kind::sloped ? closure_.sloped : closure_.plain;
  for (std::size_t k = 0; k < ghost_count; ++k) {
    double rise = 0;
    if (end.kind != Continuation::Kind::constant) {
      rise = rule.of_slope[k] * slope;
      for (std::size_t i = 1; i < rule.nodes(); ++i) {
        rise += rule.weights[k][i] * (edge[inward * static_cast<std::ptrdiff_t>(i)] - *edge);
      }
    }
    edge[-inward * static_cast<std::ptrdiff_t>(k + 1)] = *edge + rise;
  }
}

}  // namespace fdverify::lines
