#pragma once

#include <cstddef>
#include <span>
#include <vector>

// Values beyond a wall, from those inside it. Nodes count inward from the wall's own, node 0.

namespace fdverify {

/// The sum of nodes[i]*u[i], plus datum times what the wall gives: for a ghost, the inward slope.
struct GhostWeights {
  std::vector<double> nodes{};
  double datum = 0;

  /// Adds factor*other.
  void add(double factor, const GhostWeights& other);
};

/// The polynomial through `count` nodes, 0, stride, 2*stride, ... If it is sloped it also takes the
/// wall's slope, and is one degree higher.
struct WallPolynomial {
  std::size_t count = 1;
  bool sloped = false;
  std::size_t stride = 1;

  [[nodiscard]] std::size_t width() const { return (count - 1) * stride + 1; }
};

/// The polynomial's value at this distance from the wall, which is negative for a ghost. Node i is
/// at distances[i], or at i if they are not given.
GhostWeights ghost_weights(const WallPolynomial& polynomial, double at,
                           std::span<const double> distances = {});

/// Gives the values of a periodic axis this many ghosts on each side, where there must be room.
inline void wrap_ghosts(std::span<double> u, std::size_t ghosts) {
  for (std::size_t k = 1; k <= ghosts; ++k) {
    *(u.data() - k) = *(u.data() + u.size() - k);
    *(&u.back() + k) = *(u.data() + k - 1);
  }
}

}  // namespace fdverify
