#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "field/locator.hpp"

namespace fdverify {

/// A problem's box, or the part of it where an inequality holds or that a mesh covers. Each thread
/// needs its own copy.
class Region {
 public:
  explicit Region(const Problem& problem, const std::optional<Expr>& inequality = {});
  Region(const Problem& problem, std::shared_ptr<const Locator> mesh);

  [[nodiscard]] bool is_box() const { return !inequality_ && !mesh_; }
  [[nodiscard]] bool contains(const Position& at) const;
  /// Whether it contains a position and all those this share of the box away, along the axes and
  /// the diagonals.
  [[nodiscard]] bool surrounds(const Position& at, double reach) const;
  /// The same, but for those outside the box.
  [[nodiscard]] bool admits(const Position& at, double reach) const;
  /// Whether it contains any of them.
  [[nodiscard]] bool touches(const Position& at, double reach) const;

  /// The centres of about `count` equal cells of the box that lie in it, with their volumes.
  [[nodiscard]] Points lattice(std::size_t count) const;
  /// To about three digits, unless it is the box.
  [[nodiscard]] double volume() const;
  /// Points on its boundary, about 1/n of the box apart.
  [[nodiscard]] std::vector<Position> boundary(std::size_t n) const;

 private:
  [[nodiscard]] bool all_around(const Position& at, double reach, bool inside,
                                bool in_box = false) const;

  const Problem* problem_;
  mutable std::optional<SpaceFunction> inequality_;
  std::shared_ptr<const Locator> mesh_;
};

/// A face of a mesh with no cell behind it.
struct WallFace {
  std::size_t cell = 0;
  std::size_t piece = 0;
  std::size_t face = 0;  ///< of the reference cell
  Position centre{};
};

std::vector<WallFace> wall_faces(const CellMesh& mesh, const Locator& locator);

}  // namespace fdverify
