#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/grid.hpp"

namespace fdverify::plane {

/// The nodes of one direction.
struct Axis {
  std::vector<double> nodes{0.0};
  std::vector<double> gaps{};  ///< from each node to the next, and round to the first if periodic
  bool periodic = false;

  [[nodiscard]] std::size_t size() const { return nodes.size(); }
  /// The distance to the neighbour in this direction, -1 or 1. It is 0 at a wall.
  [[nodiscard]] double gap(std::size_t i, int direction) const {
    if (direction > 0) return i < gaps.size() ? gaps[i] : 0;
    return i > 0 ? gaps[i - 1] : periodic ? gaps.back() : 0;
  }
  /// The length of the node's cell, which is half a cell at a wall.
  [[nodiscard]] double width(std::size_t i) const { return (gap(i, -1) + gap(i, 1)) / 2; }
};

/// i + offset, wrapped into [0, size).
inline std::size_t wrapped(std::size_t i, int offset, std::size_t size) {
  const auto count = static_cast<std::ptrdiff_t>(size);
  return static_cast<std::size_t>(((static_cast<std::ptrdiff_t>(i) + offset) % count + count) %
                                  count);
}

using Index = std::array<std::size_t, 2>;

/// The grid of a rectangle. That of an interval is one with a single row.
struct Mesh {
  std::array<Axis, 2> axes{};
  Points points{};

  [[nodiscard]] std::size_t nx() const { return axes[0].size(); }
  [[nodiscard]] std::size_t ny() const { return axes[1].size(); }
  [[nodiscard]] std::size_t size() const { return nx() * ny(); }
  [[nodiscard]] std::size_t node(const Index& at) const { return at[1] * nx() + at[0]; }
};

Mesh make_mesh(const Problem& problem, const Resolution& resolution);

/// "x = 0.5, y = 0".
std::string describe_point(const Points& points, std::size_t point);

/// Throws InputError if the grid is stretched. The subject is "nine-point", for instance.
void require_uniform(const Resolution& resolution, const std::string& subject);

}  // namespace fdverify::plane
