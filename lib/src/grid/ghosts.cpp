#include "grid/ghosts.hpp"

#include <algorithm>

#include "fdverify/stencil.hpp"

namespace fdverify {

void GhostWeights::add(double factor, const GhostWeights& other) {
  nodes.resize(std::max(nodes.size(), other.nodes.size()));
  for (std::size_t i = 0; i < other.nodes.size(); ++i) nodes[i] += factor * other.nodes[i];
  datum += factor * other.datum;
}

// With a slope it is L + (slope - L'(0))*w, where L is the polynomial through the nodes alone, and
// w vanishes at them and has w'(0) = 1.
GhostWeights ghost_weights(const WallPolynomial& polynomial, double at,
                           std::span<const double> distances) {
  const auto [count, sloped, stride] = polynomial;
  std::vector<double> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    points[i] = distances.empty() ? static_cast<double>(i * stride) : distances[i * stride];
  }
  GhostWeights weights{stencil_weights(0, points, at)};
  if (sloped) {
    double w = at;
    for (std::size_t i = 1; i < count; ++i) w *= 1 - at / points[i];
    weights.add(-w, {count > 1 ? stencil_weights(1, points) : std::vector{0.0}, -1});
  }
  GhostWeights spread{std::vector<double>(polynomial.width()), weights.datum};
  for (std::size_t i = 0; i < count; ++i) spread.nodes[i * stride] = weights.nodes[i];
  return spread;
}

}  // namespace fdverify
