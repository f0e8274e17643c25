#include <algorithm>
#include <cmath>

#include "field/field.hpp"

namespace fdverify {
namespace {

// The value a few widths to one side of x, averaged over any wiggles there.
double state_beside(std::span<const double> nodes, std::span<const double> values, double x,
                    double width) {
  const auto index = [&](double at) {
    const auto above = std::lower_bound(nodes.begin(), nodes.end(), at) - nodes.begin();
    return std::min(static_cast<std::size_t>(above), nodes.size() - 1);
  };
  const std::size_t a = index(x + 1.5 * width);
  const std::size_t b = index(x + 3 * width);
  double sum = 0;
  for (std::size_t i = std::min(a, b); i <= std::max(a, b); ++i) sum += values[i];
  return sum / static_cast<double>(std::max(a, b) - std::min(a, b) + 1);
}

// The stretch around cell `steepest` over which the values keep going the same way, steeply.
std::pair<std::size_t, std::size_t> steep_stretch(const std::vector<double>& slopes,
                                                  std::size_t steepest) {
  constexpr double gentle = 0.1;
  std::size_t first = steepest;
  std::size_t last = steepest;
  while (first > 0 && slopes[first - 1] / slopes[steepest] > gentle) --first;
  while (last + 1 < slopes.size() && slopes[last + 1] / slopes[steepest] > gentle) ++last;
  return {first, last + 1};
}

std::optional<Front> front_at(std::span<const double> nodes, std::span<const double> values,
                              const std::vector<double>& slopes, std::size_t cell) {
  const auto [first, last] = steep_stretch(slopes, cell);
  for (std::size_t i = first; i < last; ++i) {
    if (std::abs(slopes[i]) > std::abs(slopes[cell])) return std::nullopt;
  }
  const double rise = values[last] - values[first];
  const double middle = (nodes[cell] + nodes[cell + 1]) / 2;
  Front front{.position = middle, .width = rise / slopes[cell]};
  front.left = state_beside(nodes, values, middle, -front.width);
  front.right = state_beside(nodes, values, middle, front.width);
  // A wiggle returns to where it was; a front leaves another state behind.
  if ((front.right - front.left) / rise < 0.4) return std::nullopt;
  const double half = (front.left + front.right) / 2;
  for (std::size_t i = first; i < last; ++i) {
    const double fraction = (half - values[i]) / (values[i + 1] - values[i]);
    if (fraction >= 0 && fraction <= 1)
      front.position = std::lerp(nodes[i], nodes[i + 1], fraction);
  }
  return front;
}

}  // namespace

std::optional<Front> find_front(std::span<const double> nodes, std::span<const double> values,
                                double x) {
  constexpr double least_slope = 0.02;  // of the steepest: a contact is far gentler than a shock
  constexpr double least_jump = 0.02;   // of the range
  constexpr double widest = 0.15;       // of the domain: a sine wave's flank takes 0.32
  if (nodes.size() < 3) return std::nullopt;
  std::vector<double> slopes(nodes.size() - 1);
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    slopes[i] = (values[i + 1] - values[i]) / (nodes[i + 1] - nodes[i]);
  }
  const Interval steepness = extent(slopes);
  const double threshold = least_slope * std::max(-steepness.lo, steepness.hi);
  const double range = extent(values).length();

  std::optional<Front> nearest;
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const double slope = std::abs(slopes[i]);
    const bool peak = slope > threshold && (i == 0 || slopes[i - 1] / slopes[i] < 1) &&
                      (i + 1 == slopes.size() || slopes[i + 1] / slopes[i] <= 1);
    if (!peak) continue;
    const auto front = front_at(nodes, values, slopes, i);
    if (!front || front->width > widest * (nodes.back() - nodes.front()) ||
        std::abs(front->right - front->left) < least_jump * range) {
      continue;
    }
    if (!nearest || std::abs(front->position - x) < std::abs(nearest->position - x))
      nearest = front;
  }
  return nearest;
}

}  // namespace fdverify
