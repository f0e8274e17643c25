#include "field/cloud.hpp"

#include <cmath>
#include <nanoflann.hpp>

#include "field/field.hpp"

namespace fdverify {

/// The points, as nanoflann asks for them.
struct ScaledPositions {
  std::vector<Position> positions{};
  Position scale{};

  ScaledPositions(const Points& points, const std::vector<Interval>& box)
      : positions(points.size()) {
    for (std::size_t i = 0; i < positions.size(); ++i) positions[i] = position_of(points, i);
    for (std::size_t d = 0; d < box.size(); ++d)
      scale[d] = box[d].length() > 0 ? 1 / box[d].length() : 1;
  }

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return positions.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t point, std::size_t d) const {
    return positions[point][d] * scale[d];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

struct Cloud::Tree {
  using Metric = nanoflann::L2_Simple_Adaptor<double, ScaledPositions, double, std::size_t>;

  Tree(const Points& given, const std::vector<Interval>& box)
      : dimension(given.dimension()), points(given, box), index(3, points) {}

  std::size_t dimension;
  ScaledPositions points;
  nanoflann::KDTreeSingleIndexAdaptor<Metric, ScaledPositions, 3, std::size_t> index;
};

Cloud::Cloud(const Points& points) : Cloud(points, hull_of(points)) {}

Cloud::Cloud(const Points& points, const std::vector<Interval>& box)
    : tree_(std::make_shared<const Tree>(points, box)) {}

std::size_t Cloud::dimension() const { return tree_->dimension; }

std::size_t Cloud::size() const { return tree_->points.positions.size(); }

const Position& Cloud::operator[](std::size_t point) const {
  return tree_->points.positions[point];
}

std::vector<Cloud::Neighbour> Cloud::nearest(const Position& at, std::size_t count) const {
  const Position& scale = tree_->points.scale;
  const Position scaled{at[0] * scale[0], at[1] * scale[1], at[2] * scale[2]};
  std::vector<std::size_t> points(count);
  std::vector<double> squares(count);
  std::vector<Neighbour> found(
      tree_->index.knnSearch(scaled.data(), count, points.data(), squares.data()));
  for (std::size_t i = 0; i < found.size(); ++i) found[i] = {points[i], std::sqrt(squares[i])};
  return found;
}

}  // namespace fdverify
