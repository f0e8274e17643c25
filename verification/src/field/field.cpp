#include "field/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "fdverify/internal/norms.hpp"

namespace fdverify {

std::string position_text(const Position& at, const Problem& problem) {
  std::string text;
  for (std::size_t d = 0; d < problem.dimension(); ++d)
    text += fmt::format("{}{} = {:g}", d == 0 ? "" : ", ", problem.axis_name(d), at[d]);
  return text;
}

Field picked(std::span<const double> values, std::span<const std::size_t> indices) {
  Field chosen(indices.size());
  for (std::size_t i = 0; i < chosen.size(); ++i) chosen[i] = values[indices[i]];
  return chosen;
}

Field blend(double a, std::span<const double> x, double b, std::span<const double> y) {
  Field sum(x.size());
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = a * x[i] + b * y[i];
  return sum;
}

double inner(std::span<const double> x, std::span<const double> y) {
  return std::transform_reduce(x.begin(), x.end(), y.begin(), 0.0);
}

double root_mean_square(std::span<const double> x) {
  return std::sqrt(inner(x, x) / static_cast<double>(x.size()));
}

double likeness(std::span<const double> x, std::span<const double> y) {
  const double lengths = std::sqrt(inner(x, x)) * std::sqrt(inner(y, y));
  return lengths > 0 ? inner(x, y) / lengths : 0;
}

double share_of(std::span<const double> x, std::span<const double> shape) {
  const double square = inner(shape, shape);
  return square > 0 ? inner(x, shape) / square : 0;
}

Interval extent(std::span<const double> values) {
  const auto [least, greatest] = kernels::range_of(values);
  return {least, greatest};
}

std::vector<Interval> hull_of(const Points& points) {
  std::vector<Interval> hull(points.dimension());
  for (std::size_t d = 0; d < hull.size(); ++d) hull[d] = extent(points.axis(d));
  return hull;
}

double volume_of(const Problem& problem) {
  double volume = 1;
  for (const Interval& side : problem.space) volume *= side.length();
  return volume;
}

std::vector<double> all_weights(const Points& points) {
  if (points.dimension() == 0) return {1.0};
  std::vector<double> weights(points.axis_weights(0).begin(), points.axis_weights(0).end());
  for (std::size_t d = 1; points.is_tensor() && d < points.dimension(); ++d) {
    std::vector<double> wider;
    wider.reserve(weights.size() * points.axis(d).size());
    for (const double outer : points.axis_weights(d)) {
      for (const double weight : weights) wider.push_back(outer * weight);
    }
    weights = std::move(wider);
  }
  return weights;
}

bool same_points(const Points& a, const Points& b) {
  if (a.is_tensor() != b.is_tensor() || a.size() != b.size()) return false;
  for (std::size_t d = 0; d < a.dimension(); ++d) {
    if (!std::equal(a.axis(d).begin(), a.axis(d).end(), b.axis(d).begin(), b.axis(d).end()))
      return false;
  }
  return true;
}

Points subset(const Points& points, std::size_t most) {
  if (points.dimension() == 0) return points;
  // Multiples of the golden ratio fall evenly and never in step with the rows of a grid.
  const std::size_t count = std::min(points.size(), most);
  Points::Arrays coordinates(points.dimension());
  for (std::size_t i = 0; i < count; ++i) {
    const double fraction = std::fmod(static_cast<double>(i) * std::numbers::phi, 1.0);
    const std::size_t point =
        count == points.size()
            ? i
            : static_cast<std::size_t>(fraction * static_cast<double>(points.size()));
    for (std::size_t d = 0; d < points.dimension(); ++d)
      coordinates[d].push_back(points.coordinate(d, point));
  }
  return Points::scattered(std::move(coordinates), std::vector(count, 1.0));
}

Points within(const Points& points, const std::vector<Interval>& box) {
  if (points.dimension() == 0) return points;
  Points::Arrays kept(points.dimension());
  for (std::size_t i = 0; i < points.size(); ++i) {
    bool inside = true;
    for (std::size_t d = 0; d < box.size(); ++d) {
      inside =
          inside && points.coordinate(d, i) >= box[d].lo && points.coordinate(d, i) <= box[d].hi;
    }
    for (std::size_t d = 0; inside && d < box.size(); ++d)
      kept[d].push_back(points.coordinate(d, i));
  }
  const std::size_t count = kept[0].size();
  return count == 0 ? points : Points::scattered(std::move(kept), std::vector(count, 1.0));
}

Points cell_centres(const Problem& problem, std::size_t count) {
  const double cells = std::ceil(
      std::pow(static_cast<double>(count), 1.0 / static_cast<double>(problem.dimension())));
  Points::Arrays axes;
  for (const Interval& side : problem.space) {
    auto& axis = axes.emplace_back(static_cast<std::size_t>(cells));
    for (std::size_t i = 0; i < axis.size(); ++i) {
      axis[i] = side.lo + side.length() * (static_cast<double>(i) + 0.5) / cells;
    }
  }
  return Points::tensor(std::move(axes), problem);
}

double total_variation(const Points& points, std::span<const double> values,
                       const Problem& problem) {
  if (points.dimension() == 1) {
    const double seam = problem.periodic(0) ? std::abs(values.front() - values.back()) : 0;
    return std::transform_reduce(values.begin() + 1, values.end(), values.begin(), seam,
                                 std::plus(), [](double a, double b) { return std::abs(a - b); });
  }
  double sum = 0;
  for (std::size_t d = 0, stride = 1; d < points.dimension(); stride *= points.axis(d++).size()) {
    const std::size_t count = points.axis(d).size();
    const bool periodic = problem.periodic(d);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::size_t j = i / stride % count;
      if (j + 1 == count && !periodic) continue;
      const std::size_t next = j + 1 < count ? i + stride : i - j * stride;
      sum += std::abs(values[next] - values[i]) * points.weight(i) / points.axis_weights(d)[j];
    }
  }
  return sum;
}

double wavelength_in_cells(const Points& points, std::span<const double> values) {
  const double scale = max_abs(values);
  double roughness = 0;
  for (std::size_t d = 0, stride = 1; points.is_tensor() && d < points.dimension();
       stride *= points.axis(d++).size()) {
    const std::size_t count = points.axis(d).size();
    double differences = 0;
    double squares = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::size_t j = i / stride % count;
      squares += std::pow(values[i] / scale, 2);
      if (j == 0 || j + 1 == count) continue;
      differences += std::pow((values[i - stride] - 2 * values[i] + values[i + stride]) / scale, 2);
    }
    if (squares > 0) roughness = std::max(roughness, std::sqrt(differences / squares) / 4);
  }
  return std::numbers::pi / std::asin(std::sqrt(std::min(roughness, 1.0)));
}

}  // namespace fdverify
