#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "field/mesh.hpp"

namespace fdverify {

/// A position, as a point of one of a mesh's elements.
struct MeshPoint {
  std::size_t cell = 0;
  Element element{};
  Position reference{};
};

/// Finds the cell that holds a position, by a tree of bounding boxes.
class Locator {
 public:
  explicit Locator(std::shared_ptr<const CellMesh> mesh);

  [[nodiscard]] std::optional<MeshPoint> find(const Position& at) const;
  /// The same; or if no cell holds it, the element that has least far to reach. Nothing if it is
  /// more than a cell away from all.
  [[nodiscard]] std::optional<MeshPoint> find_near(const Position& at) const;

 private:
  struct Box {
    Position lo{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Position hi{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    double widest = 0;  ///< the longest side of any cell in it

    void include(const Box& other);
    /// With a margin of this share of `widest`.
    [[nodiscard]] bool holds(const Position& at, double margin) const;
  };
  struct Leaf {
    Box box{};
    std::size_t cell = 0;
  };
  struct Search;

  void build(std::size_t branch, std::span<Leaf> leaves);
  void visit(std::size_t branch, std::span<const Leaf> leaves, Search& search) const;

  std::shared_ptr<const CellMesh> mesh_;
  std::vector<Leaf> leaves_;
  std::vector<Box> branches_;  // branch b has the halves 2b + 1 and 2b + 2
};

}  // namespace fdverify
