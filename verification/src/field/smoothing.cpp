#include "field/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace fdverify {

// Enough boxes along an axis to follow a wave or two, and enough points in each to average.
BoxMeans::BoxMeans(const Points& points) {
  constexpr double points_in_box = 24;
  const auto dimension = static_cast<double>(points.dimension());
  const double count = std::clamp(
      std::floor(std::pow(static_cast<double>(points.size()) / points_in_box, 1 / dimension)), 4.0,
      16.0);
  std::vector<std::size_t> box(points.size());
  for (std::size_t d = 0; d < points.dimension(); ++d) {
    const Interval side = extent(points.axis(d));
    for (std::size_t i = 0; i < box.size(); ++i) {
      const double place =
          side.length() > 0 ? (points.coordinate(d, i) - side.lo) / side.length() : 0;
      box[i] = box[i] * static_cast<std::size_t>(count) +
               static_cast<std::size_t>(std::min(place * count, count - 1));
    }
  }
  boxes_.resize(static_cast<std::size_t>(std::round(std::pow(count, dimension))));
  for (std::size_t i = 0; i < box.size(); ++i) boxes_[box[i]].push_back(i);
}

Field BoxMeans::operator()(std::span<const double> field) const {
  Field means(field.size());
  for (const auto& box : boxes_) {
    double sum = 0;
    for (const std::size_t i : box) sum += field[i];
    for (const std::size_t i : box) means[i] = sum / static_cast<double>(box.size());
  }
  return means;
}

double BoxMeans::noise_share(std::span<const double> values) const {
  double sum = 0;
  for (const auto& box : boxes_) {
    std::set<double> distinct;
    for (const std::size_t i : box) distinct.insert(values[i]);
    if (!box.empty()) sum += static_cast<double>(box.size()) / static_cast<double>(distinct.size());
  }
  return std::sqrt(sum / static_cast<double>(values.size()));
}

}  // namespace fdverify
