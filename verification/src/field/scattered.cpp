#include <Eigen/QR>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "field/interpolate.hpp"

namespace fdverify {
namespace {

using Position = std::array<double, 3>;
using Neighbours = std::vector<std::pair<double, std::size_t>>;  // squared distance and point

// A k-d tree, held as a permutation in which each range has its median in the middle. Coordinates
// are scaled to the cloud's extent, since n counts intervals along long and short sides alike.
class Cloud {
 public:
  explicit Cloud(const Points& points) : points_(points), order_(points.size()) {
    for (std::size_t d = 0; d < points.dimension(); ++d) {
      const auto [lo, hi] = std::minmax_element(points.axis(d).begin(), points.axis(d).end());
      scale_[d] = *hi > *lo ? 1 / (*hi - *lo) : 1;
    }
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    split(order_, 0);
  }

  [[nodiscard]] Position offset(std::size_t point, const Position& centre) const {
    Position result{};
    for (std::size_t d = 0; d < points_.dimension(); ++d) {
      result[d] = (points_.axis(d)[point] - centre[d]) * scale_[d];
    }
    return result;
  }

  /// Nearest first.
  [[nodiscard]] Neighbours nearest(const Position& centre, std::size_t count) const {
    Neighbours heap;
    search(order_, 0, centre, count, heap);
    std::sort_heap(heap.begin(), heap.end());
    return heap;
  }

 private:
  void split(std::span<std::size_t> range, std::size_t axis) {
    if (range.size() < 2) return;
    const std::size_t middle = range.size() / 2;
    const auto along = points_.axis(axis);
    std::nth_element(range.begin(), range.begin() + static_cast<std::ptrdiff_t>(middle),
                     range.end(),
                     [&](std::size_t a, std::size_t b) { return along[a] < along[b]; });
    split(range.first(middle), (axis + 1) % points_.dimension());
    split(range.subspan(middle + 1), (axis + 1) % points_.dimension());
  }

  void search(std::span<const std::size_t> range, std::size_t axis, const Position& centre,
              std::size_t count, Neighbours& heap) const {
    if (range.empty()) return;
    const std::size_t middle = range.size() / 2;
    const Position to = offset(range[middle], centre);
    heap.emplace_back(to[0] * to[0] + to[1] * to[1] + to[2] * to[2], range[middle]);
    std::push_heap(heap.begin(), heap.end());
    if (heap.size() > count) {
      std::pop_heap(heap.begin(), heap.end());
      heap.pop_back();
    }
    auto near = range.first(middle);
    auto far = range.subspan(middle + 1);
    if (to[axis] < 0) std::swap(near, far);
    const std::size_t next = (axis + 1) % points_.dimension();
    search(near, next, centre, count, heap);
    if (heap.size() < count || to[axis] * to[axis] < heap.front().first) {
      search(far, next, centre, count, heap);
    }
  }

  const Points& points_;
  std::vector<std::size_t> order_;
  Position scale_{};
};

// The constant comes first.
std::vector<std::array<int, 3>> monomials(std::size_t dimension, int degree) {
  std::vector<std::array<int, 3>> powers;
  for (int k = 0; k <= (dimension > 2 ? degree : 0); ++k) {
    for (int j = 0; j <= (dimension > 1 ? degree - k : 0); ++j) {
      for (int i = 0; i <= degree - k - j; ++i) powers.push_back({i, j, k});
    }
  }
  return powers;
}

double monomial_at(const std::array<int, 3>& powers, const Position& at, double radius) {
  double product = 1;
  for (std::size_t d = 0; d < 3; ++d) {
    for (int i = 0; i < powers[d]; ++i) product *= at[d] / radius;
  }
  return product;
}

}  // namespace

std::vector<double> fit_scattered(const Points& from, std::span<const double> values,
                                  const Points& to, int degree) {
  constexpr std::size_t points_per_term = 3;  // enough to fix every term in a corner too
  while (degree > 0 && monomials(from.dimension(), degree).size() > from.size()) --degree;
  const auto powers = monomials(from.dimension(), degree);
  const Cloud cloud(from);
  std::vector<double> result(to.size());
  for (std::size_t point = 0; point < to.size(); ++point) {
    Position centre{};
    for (std::size_t d = 0; d < to.dimension(); ++d) centre[d] = to.coordinate(d, point);
    const auto [gap, closest] = cloud.nearest(centre, 1).front();
    result[point] = values[closest];
    if (gap == 0) continue;

    const Neighbours near = cloud.nearest(centre, points_per_term * powers.size());
    const double radius = std::sqrt(near.back().first);
    Eigen::MatrixXd basis(near.size(), powers.size());
    Eigen::VectorXd data(near.size());
    for (Eigen::Index row = 0; row < basis.rows(); ++row) {
      const std::size_t neighbour = near[static_cast<std::size_t>(row)].second;
      const Position at = cloud.offset(neighbour, centre);
      data[row] = values[neighbour] - values[closest];
      for (Eigen::Index term = 0; term < basis.cols(); ++term) {
        basis(row, term) = monomial_at(powers[static_cast<std::size_t>(term)], at, radius);
      }
    }
    result[point] += Eigen::VectorXd(basis.colPivHouseholderQr().solve(data))[0];
  }
  return result;
}

}  // namespace fdverify
