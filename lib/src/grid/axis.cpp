#include "grid/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify {
namespace {

std::vector<double> density_by_slope(const Expr& map, std::size_t n) {
  constexpr double least_slope = 1e-12;  // a true 0, but for round-off
  Program slope(differentiate(map, "s"), {variable("s")});
  std::vector<double> density(n + 1);
  for (std::size_t j = 0; j <= n; ++j) {
    const double s = static_cast<double>(j) / static_cast<double>(n);
    const double value = slope({s});
    if (!std::isfinite(value) || value < least_slope) {
      throw InputError(fmt::format("differences above second order need a map whose slope is "
                                   "positive and finite, but at s = {:.6g} it is {:.3g}",
                                   s, value),
                       {.key = "refine.map"});
    }
    density[j] = 1 / value;
  }
  return density;
}

void join_ends(std::vector<double>& density) {
  constexpr double mismatch = 1e-9;  // more than round-off
  if (std::abs(density.back() / density.front() - 1) > mismatch) {
    throw InputError(fmt::format("periodic differences above second order need a map with the same "
                                 "slope at both ends, not {:.6g} and {:.6g}",
                                 1 / density.front(), 1 / density.back()),
                     {.key = "refine.map"});
  }
  density.pop_back();
}

}  // namespace

std::vector<double> Axis::faces() const {
  std::vector<double> x(size() + 1);
  for (std::size_t j = 1; j < size(); ++j) x[j] = (nodes[j - 1] + nodes[j]) / 2;
  x.back() = periodic ? (nodes.back() + span.hi) / 2 : span.hi + gap(size() - 1, -1) / 2;
  x.front() = periodic ? x.back() : span.lo - gap(0, 1) / 2;
  return x;
}

std::vector<double> Axis::face_gaps() const {
  std::vector<double> gaps(size() + 1);
  for (std::size_t j = 0; j < intervals(); ++j) gaps[j + 1] = gap(j, 1);
  gaps.back() = gaps[intervals()];
  gaps.front() = periodic ? gaps.back() : gaps[1];
  return gaps;
}

std::vector<double> Axis::padded(std::size_t ghosts, int periods) const {
  const std::size_t n = size();
  if (ghosts >= n) {
    throw InputError(fmt::format("a stencil that reaches {} nodes needs a larger n", ghosts),
                     {.key = "refine.n"});
  }
  const double shift = periods * span.length();
  std::vector<double> x(n + 2 * ghosts);
  std::copy(nodes.begin(), nodes.end(), &x[ghosts]);
  for (std::size_t k = 1; k <= ghosts; ++k) {
    x[ghosts - k] = periodic ? nodes[n - k] - shift : 2 * span.lo - nodes[k];
    x[ghosts + n - 1 + k] = periodic ? nodes[k - 1] + shift : 2 * span.hi - nodes[n - 1 - k];
  }
  return x;
}

Axis make_axis(const Problem& problem, const Resolution& resolution, std::size_t d, int order) {
  const Interval& span = problem.space[d];
  Axis axis{.nodes = grid_nodes(span, resolution.n, problem.periodic(d), resolution.map),
            .span = span,
            .h = span.length() / static_cast<double>(resolution.n),
            .periodic = problem.periodic(d),
            .uniform = !resolution.map};
  if (resolution.map && order > 2) {
    axis.density = density_by_slope(*resolution.map, resolution.n);
    if (axis.periodic) join_ends(axis.density);
  } else if (resolution.map) {
    const std::vector<double> gaps = axis.face_gaps();
    axis.density.resize(axis.size());
    for (std::size_t j = 0; j < axis.size(); ++j) {
      axis.density[j] = 2 * axis.h / (gaps[j] + gaps[j + 1]);
    }
  }
  return axis;
}

}  // namespace fdverify
