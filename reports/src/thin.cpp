#include "thin.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fdverify::reports {
namespace {

/// Indices first ... last - 1 of an axis.
struct Stretch {
  std::size_t first = 0;
  std::size_t last = 0;
};

struct EvenAxis {
  std::vector<double> centres{};
  std::vector<Stretch> sources{};
};

bool is_evenly_spaced(std::span<const double> axis) {
  constexpr double unseen = 0.01;  // of a cell
  const double step = (axis.back() - axis.front()) / static_cast<double>(axis.size() - 1);
  for (std::size_t i = 0; i < axis.size(); ++i) {
    const double even = axis.front() + step * static_cast<double>(i);
    if (std::abs(axis[i] - even) > unseen * step) return false;
  }
  return true;
}

/// Each cell takes the nodes within it, or else the nearest.
EvenAxis even_axis(std::span<const double> axis, std::size_t most) {
  if (axis.size() == 1) return {{axis[0]}, {{0, 1}}};
  const std::size_t cells = axis.size() <= most && is_evenly_spaced(axis) ? axis.size() : most;
  const double step = (axis.back() - axis.front()) / static_cast<double>(cells - 1);
  EvenAxis even;
  std::size_t next = 0;
  for (std::size_t k = 0; k < cells; ++k) {
    const double centre = axis.front() + step * static_cast<double>(k);
    Stretch nodes{next, next};
    while (nodes.last < axis.size() && axis[nodes.last] <= centre + step / 2) ++nodes.last;
    next = nodes.last;
    if (nodes.first == nodes.last) {
      const bool before =
          next == axis.size() || (next > 0 && centre - axis[next - 1] < axis[next] - centre);
      nodes = before ? Stretch{next - 1, next} : Stretch{next, next + 1};
    }
    even.centres.push_back(centre);
    even.sources.push_back(nodes);
  }
  return even;
}

double furthest_from_mean(std::span<const double> values, std::size_t width, Stretch rows,
                          Stretch columns) {
  double low = values[rows.first * width + columns.first];
  double high = low;
  double sum = 0;
  for (std::size_t row = rows.first; row < rows.last; ++row) {
    for (std::size_t column = columns.first; column < columns.last; ++column) {
      const double value = values[row * width + column];
      if (!std::isfinite(value)) return value;
      low = std::min(low, value);
      high = std::max(high, value);
      sum += value;
    }
  }
  const double mean =
      sum / static_cast<double>((rows.last - rows.first) * (columns.last - columns.first));
  // On a slope both are equally far; the margin keeps rounding from picking one at random.
  return mean - low > 1.2 * (high - mean) ? low : high;
}

/// At most `most` (5 or more) increasing indices: both ends and, from each stretch between them,
/// the lowest and highest value and one that is not finite. So spikes and gaps survive.
std::vector<std::size_t> extreme_indices(std::span<const double> values, std::size_t most) {
  const std::size_t size = values.size();
  std::vector<std::size_t> kept;
  if (size <= most) {
    kept.resize(size);
    std::iota(kept.begin(), kept.end(), 0);
    return kept;
  }
  kept = {0, size - 1};
  const std::size_t stretches = (most - 2) / 3;
  for (std::size_t k = 0; k < stretches; ++k) {
    std::size_t low = size;
    std::size_t high = size;
    std::size_t gap = size;
    for (std::size_t i = k * size / stretches; i < (k + 1) * size / stretches; ++i) {
      if (!std::isfinite(values[i])) {
        gap = i;
        continue;
      }
      if (low == size || values[i] < values[low]) low = i;
      if (high == size || values[i] > values[high]) high = i;
    }
    kept.insert(kept.end(), {low, high, gap});
  }
  std::erase(kept, size);
  std::sort(kept.begin(), kept.end());
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  return kept;
}

}  // namespace

Curve thinned_curve(std::string label, std::span<const double> x, std::span<const double> y,
                    Style style) {
  Curve series{.label = std::move(label), .style = style};
  for (const std::size_t i : extreme_indices(y.first(std::min(x.size(), y.size())), curve_points)) {
    series.x.push_back(x[i]);
    series.y.push_back(y[i]);
  }
  return series;
}

ColourMap thinned_map(std::string label, std::span<const double> x, std::span<const double> y,
                      std::span<const double> values, std::size_t most) {
  ColourMap map{.label = std::move(label)};
  if (values.empty() || values.size() != x.size() * y.size()) return map;
  const EvenAxis across = even_axis(x, most);
  const EvenAxis up = even_axis(y, most);
  map.x = across.centres;
  map.y = up.centres;
  for (const Stretch rows : up.sources) {
    for (const Stretch columns : across.sources) {
      map.values.push_back(furthest_from_mean(values, x.size(), rows, columns));
    }
  }
  return map;
}

}  // namespace fdverify::reports
