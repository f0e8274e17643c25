#include "fdverify/stencil.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fdverify/error.hpp"
#include "grid/axis.hpp"

namespace fdverify {
namespace {

void check_stencil(int derivative, std::span<const double> points, double at) {
  if (derivative < 0) {
    throw InputError(fmt::format("the derivative must be 0 or more, not {}", derivative));
  }
  if (points.size() <= static_cast<std::size_t>(derivative)) {
    throw InputError(fmt::format("derivative {} needs at least {} points, but there are {}",
                                 derivative, derivative + 1L, points.size()));
  }
  for (auto point = points.begin(); point != points.end(); ++point) {
    if (!std::isfinite(*point - at)) throw InputError("a stencil's points must be finite");
    if (std::find(points.begin(), point, *point) != point) {
      throw InputError(fmt::format("the point {} is in the stencil twice", *point));
    }
  }
}

}  // namespace

// Weight i is the derivative at `at` of the Lagrange polynomial of point i, the product over j != i
// of (x - x_j)/(x_i - x_j). Leibniz's rule takes in one factor at a time.
std::vector<double> stencil_weights(int derivative, std::span<const double> points, double at) {
  check_stencil(derivative, points, at);
  std::vector<double> weights(points.size());
  std::vector<double> derivatives(static_cast<std::size_t>(derivative) + 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::fill(derivatives.begin(), derivatives.end(), 0.0);
    derivatives[0] = 1;
    for (std::size_t j = 0; j < points.size(); ++j) {
      if (j == i) continue;
      for (std::size_t k = derivatives.size(); k-- > 0;) {
        const double from_below = k > 0 ? static_cast<double>(k) * derivatives[k - 1] : 0;
        derivatives[k] = ((at - points[j]) * derivatives[k] + from_below) / (points[i] - points[j]);
      }
    }
    weights[i] = derivatives.back();
  }
  return weights;
}

std::map<int, double> central_difference(int derivative, int reach, double h) {
  std::vector<double> offsets(2 * static_cast<std::size_t>(reach) + 1);
  std::iota(offsets.begin(), offsets.end(), -reach);
  std::map<int, double> difference;
  int offset = -reach;
  for (const double weight : stencil_weights(derivative, offsets)) {
    difference[offset++] = weight / std::pow(h, derivative);
  }
  return difference;
}

}  // namespace fdverify
