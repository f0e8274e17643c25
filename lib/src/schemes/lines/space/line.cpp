#include "schemes/lines/space/line.hpp"

#include <fmt/core.h>

#include <cmath>

#include "expr/program.hpp"
#include "fdverify/error.hpp"

namespace fdverify::lines {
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

Line make_line(const Problem& problem, const Resolution& resolution, int order) {
  const Interval& interval = problem.space[0];
  const std::size_t n = resolution.n;
  Line line{.x = grid_nodes(interval, n, false, resolution.map),
            .h = interval.length() / static_cast<double>(n),
            .periodic = problem.periodic(0)};

  // Entry 0 waits for the face before the first node.
  line.faces.resize(n + 1);
  line.gaps.resize(n + 1);
  for (std::size_t j = 1; j <= n; ++j) {
    line.faces[j] = (line.x[j - 1] + line.x[j]) / 2;
    line.gaps[j] = resolution.map ? line.x[j] - line.x[j - 1] : line.h;
  }
  if (line.periodic) {
    line.x.pop_back();
    line.faces[0] = line.faces[n];
    line.gaps[0] = line.gaps[n];
  } else {
    line.faces[0] = interval.lo - line.gaps[1] / 2;
    line.gaps[0] = line.gaps[1];
    line.faces.push_back(interval.hi + line.gaps[n] / 2);
    line.gaps.push_back(line.gaps[n]);
  }

  if (resolution.map && order > 2) {
    line.density = density_by_slope(*resolution.map, n);
    if (line.periodic) join_ends(line.density);
  } else if (resolution.map) {
    for (std::size_t j = 0; j < line.size(); ++j) {
      line.density.push_back(2 * line.h / (line.gaps[j] + line.gaps[j + 1]));
    }
  }
  return line;
}

}  // namespace fdverify::lines
