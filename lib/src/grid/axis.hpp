#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "fdverify/grid.hpp"

namespace fdverify {

/// The nodes of one direction. Face j lies midway before node j, and one more follows the last
/// node. The outer two are half a gap beyond the walls, or are one and the same if it is periodic.
struct Axis {
  std::vector<double> nodes{0.0};
  Interval span{0, 0};
  double h = 0;  ///< the mean spacing
  bool periodic = false;
  bool uniform = true;
  std::vector<double> density{};  ///< h/spacing at each node; empty if it is uniform

  [[nodiscard]] std::size_t size() const { return nodes.size(); }
  [[nodiscard]] std::size_t intervals() const { return periodic ? size() : size() - 1; }
  [[nodiscard]] std::size_t end_node(std::size_t side) const { return side == 0 ? 0 : size() - 1; }
  /// dx/dj, which turns a difference by the node index into one by x.
  [[nodiscard]] double spacing(std::size_t j) const { return uniform ? h : h / density[j]; }
  /// The distance to the neighbour in this direction, -1 or 1. It is 0 at a wall.
  [[nodiscard]] double gap(std::size_t j, int direction) const {
    if (!periodic && j == end_node(direction < 0 ? 0 : 1)) return 0;
    if (uniform) return h;
    if (direction < 0) j = (j > 0 ? j : size()) - 1;
    return (j + 1 < size() ? nodes[j + 1] : span.hi) - nodes[j];
  }
  /// The length of the node's cell, which is half a cell at a wall.
  [[nodiscard]] double width(std::size_t j) const { return (gap(j, -1) + gap(j, 1)) / 2; }

  [[nodiscard]] std::vector<double> faces() const;
  /// For each face, the distance between the nodes on its two sides.
  [[nodiscard]] std::vector<double> face_gaps() const;
  /// The nodes with `ghosts` more at each end: mirrored in a wall, or those of the other end moved
  /// by this many periods. Throws InputError if the nodes are too few.
  [[nodiscard]] std::vector<double> padded(std::size_t ghosts, int periods) const;
};

/// For differences of this order. Up to 2 the spacings are the cells' own, which suits any map.
/// Above it they are the map's slope, and an InputError says so if that is not positive.
Axis make_axis(const Problem& problem, const Resolution& resolution, std::size_t d, int order = 2);

/// By offset, the weights of the central difference that reaches this many spacings h each way.
std::map<int, double> central_difference(int derivative, int reach, double h);

}  // namespace fdverify
