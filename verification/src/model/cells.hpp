#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace fdverify {

/// The numbers are VTK's, and so is the order of each shape's nodes.
enum class CellShape : std::uint8_t {
  segment = 3,
  triangle = 5,
  polygon = 7,
  pixel = 8,
  quadrilateral = 9,
  tetrahedron = 10,
  voxel = 11,
  hexahedron = 12,
  wedge = 13,
  pyramid = 14,
  segment3 = 21,
  triangle6 = 22,
  quadrilateral8 = 23,
  tetrahedron10 = 24,
  hexahedron20 = 25,
  wedge15 = 26,
  pyramid13 = 27,
  quadrilateral9 = 28,
  hexahedron27 = 29,
};

/// The cells of a mesh, each as a list of node numbers.
struct Cells {
  std::vector<CellShape> shapes{};
  std::vector<std::size_t> ends{};   ///< where each cell's part of `nodes` ends: VTK's offsets
  std::vector<std::size_t> nodes{};  ///< counted from 0

  [[nodiscard]] std::size_t size() const { return shapes.size(); }
  [[nodiscard]] bool empty() const { return shapes.empty(); }
  [[nodiscard]] std::span<const std::size_t> operator[](std::size_t cell) const {
    const std::size_t first = cell == 0 ? 0 : ends[cell - 1];
    return std::span(nodes).subspan(first, ends[cell] - first);
  }
  void add(CellShape shape, std::span<const std::size_t> its_nodes) {
    shapes.push_back(shape);
    nodes.insert(nodes.end(), its_nodes.begin(), its_nodes.end());
    ends.push_back(nodes.size());
  }
};

}  // namespace fdverify
