#include "field/interpolate.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "field/scattered.hpp"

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

// The weights of the cells between these faces in the integral over a span: the running sum at its
// upper end, less that at its lower. The sum at a face holds every cell before it.
AxisStencil stencil_over(std::span<const double> faces, const Interval& span, std::size_t width) {
  const AxisStencil low = stencil_at(faces, span.lo, width);
  const AxisStencil high = stencil_at(faces, span.hi, width);
  const std::size_t first = std::min(low.first, high.first);
  const std::size_t end =
      std::max(low.first + low.weights.size(), high.first + high.weights.size());
  AxisStencil over{first, std::vector(end - 1 - first, 0.0)};
  for (const auto& [stencil, sign] : {std::pair(&high, 1.0), {&low, -1.0}}) {
    for (std::size_t j = 0; j < stencil->weights.size(); ++j) {
      for (std::size_t cell = first; cell < stencil->first + j; ++cell)
        over.weights[cell - first] += sign * stencil->weights[j];
    }
  }
  return over;
}

struct GridStencils {
  std::vector<std::size_t> sizes{};  ///< of the grid that they read
  std::array<std::vector<AxisStencil>, 3> along{};
};

// The targets are every combination of the axes' stencils, or else have one of each in turn.
std::vector<double> apply_stencils(const GridStencils& stencils, std::span<const double> values,
                                   std::size_t count, bool combined) {
  const std::size_t dimension = stencils.sizes.size();
  std::array<std::size_t, 3> stride{1, 0, 0};
  for (std::size_t d = 1; d < dimension; ++d) stride[d] = stride[d - 1] * stencils.sizes[d - 1];
  const AxisStencil none;
  std::vector<double> result(count);
  for (std::size_t point = 0; point < count; ++point) {
    std::array<const AxisStencil*, 3> along{&none, &none, &none};
    for (std::size_t d = 0, rest = point; d < dimension; rest /= stencils.along[d++].size()) {
      along[d] = &stencils.along[d][combined ? rest % stencils.along[d].size() : point];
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

std::size_t stencil_width(double order) {
  return 2 * static_cast<std::size_t>(std::clamp(std::ceil(order / 2) + 2, 3.0, 7.0));
}

std::vector<double> interpolate(const Points& from, std::span<const double> values,
                                const Points& to, double order) {
  if (!from.is_tensor())
    return fit_scattered(Cloud(from), values, to, fit_degree(from.dimension(), order));
  GridStencils stencils;
  for (std::size_t d = 0; d < from.dimension(); ++d) {
    stencils.sizes.push_back(from.axis(d).size());
    for (const double x : to.axis(d))
      stencils.along[d].push_back(stencil_at(from.axis(d), x, stencil_width(order)));
  }
  return apply_stencils(stencils, values, to.size(), to.is_tensor());
}

std::vector<double> rebin(const Points::Arrays& from, std::span<const double> integrals,
                          const Points::Arrays& to, double order) {
  GridStencils stencils;
  std::size_t count = 1;
  for (std::size_t d = 0; d < from.size(); ++d) {
    stencils.sizes.push_back(from[d].size() - 1);
    count *= to[d].size() - 1;
    for (std::size_t i = 1; i < to[d].size(); ++i)
      stencils.along[d].push_back(
          stencil_over(from[d], {to[d][i - 1], to[d][i]}, stencil_width(order)));
  }
  return apply_stencils(stencils, integrals, count, true);
}

}  // namespace fdverify
