#include "field/interpolate.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace fdverify {
namespace {

struct AxisStencil {
  std::size_t first = 0;
  std::vector<double> weights{1.0};
};

AxisStencil stencil_at(std::span<const double> nodes, double x, std::size_t width) {
  const auto above =
      static_cast<std::size_t>(std::lower_bound(nodes.begin(), nodes.end(), x) - nodes.begin());
  if (above < nodes.size() && nodes[above] == x) return {.first = above};
  width = std::min(width, nodes.size());
  const std::size_t first = std::min(above - std::min(above, width / 2), nodes.size() - width);
  return {first, lagrange_weights(nodes.subspan(first, width), x)};
}

}  // namespace

std::vector<double> lagrange_weights(std::span<const double> nodes, double x) {
  std::vector<double> weights(nodes.size(), 1.0);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (j != i) weights[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
  }
  return weights;
}

std::vector<double> interpolate(const Points& from, std::span<const double> values,
                                const Points& to, double order) {
  const int half_width = static_cast<int>(std::clamp(std::ceil(order / 2) + 2, 3.0, 7.0));
  if (!from.is_tensor()) {
    const int highest = from.dimension() == 3 ? 5 : 8;  // beyond which a fit has too many terms
    return fit_scattered(from, values, to, std::min(2 * half_width - 2, highest));
  }

  std::array<std::vector<AxisStencil>, 3> stencils;
  std::array<std::size_t, 3> stride{1, 0, 0};
  for (std::size_t d = 0; d < from.dimension(); ++d) {
    for (const double x : to.axis(d)) {
      stencils[d].push_back(stencil_at(from.axis(d), x, 2 * static_cast<std::size_t>(half_width)));
    }
    if (d > 0) stride[d] = stride[d - 1] * from.axis(d - 1).size();
  }
  const AxisStencil none;
  std::vector<double> result(to.size());
  for (std::size_t point = 0; point < to.size(); ++point) {
    std::array<const AxisStencil*, 3> along{&none, &none, &none};
    for (std::size_t d = 0, rest = point; d < from.dimension(); rest /= stencils[d++].size()) {
      along[d] = &stencils[d][to.is_tensor() ? rest % stencils[d].size() : point];
    }
    const auto& [x, y, z] = along;
    for (std::size_t k = 0; k < z->weights.size(); ++k) {
      for (std::size_t j = 0; j < y->weights.size(); ++j) {
        const std::size_t row = (z->first + k) * stride[2] + (y->first + j) * stride[1] + x->first;
        double sum = 0;
        for (std::size_t i = 0; i < x->weights.size(); ++i) sum += x->weights[i] * values[row + i];
        result[point] += z->weights[k] * y->weights[j] * sum;
      }
    }
  }
  return result;
}

}  // namespace fdverify
