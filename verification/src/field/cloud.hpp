#pragma once

#include <memory>
#include <vector>

#include "field/position.hpp"

namespace fdverify {

/// Points in a k-d tree. Distances are in shares of a box's sides, since n counts intervals along
/// long and short sides alike.
class Cloud {
 public:
  struct Neighbour {
    std::size_t point = 0;
    double distance = 0;
  };

  /// The box is the points' own extent.
  explicit Cloud(const Points& points);
  Cloud(const Points& points, const std::vector<Interval>& box);

  [[nodiscard]] std::size_t dimension() const;
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] const Position& operator[](std::size_t point) const;
  /// Nearest first; fewer if the cloud has no more.
  [[nodiscard]] std::vector<Neighbour> nearest(const Position& at, std::size_t count) const;
  [[nodiscard]] Neighbour nearest(const Position& at) const { return nearest(at, 1).front(); }

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace fdverify
