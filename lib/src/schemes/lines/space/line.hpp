#pragma once

#include <cstddef>
#include <vector>

#include "fdverify/grid.hpp"

namespace fdverify::lines {

/// A grid in x. Differences are taken in the node index, where it is even, and divided by the
/// width dx/dj that each node stands for.
struct Line {
  std::vector<double> x{};
  /// Face j lies midway before node j, and one more follows the last node. The outer two are half a
  /// cell beyond the ends, or are one and the same if the line is periodic.
  std::vector<double> faces{};
  std::vector<double> gaps{};     ///< between the nodes on the two sides of each face
  std::vector<double> density{};  ///< h/width at each node; empty if that is 1 throughout
  double h = 0;
  bool periodic = false;

  [[nodiscard]] std::size_t size() const { return x.size(); }
  [[nodiscard]] std::size_t end_node(std::size_t side) const { return side == 0 ? 0 : size() - 1; }
  [[nodiscard]] double width(std::size_t j) const { return density.empty() ? h : h / density[j]; }
};

/// For differences of this order. Up to 2 the widths are the cells' own, which suits any map. Above
/// it they are the map's slope, and an InputError says so if that is not positive.
Line make_line(const Problem& problem, const Resolution& resolution, int order);

}  // namespace fdverify::lines
