#include "field/jump.hpp"

#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "field/field.hpp"
#include "fdverify/internal/norms.hpp"

namespace fdverify {
namespace {

// Along one axis, on a line that misses the planes of symmetry.
Field along_line(const Expr& e, const Problem& problem, std::size_t axis,
                 const std::vector<double>& at, double t) {
  constexpr double off_centre = 0.4637;
  Points::Arrays coordinates;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const Interval& side = problem.space[d];
    coordinates.push_back(
        d == axis ? at : std::vector(at.size(), std::lerp(side.lo, side.hi, off_centre)));
  }
  return sample(e, Points::scattered(std::move(coordinates), std::vector(at.size(), 1.0)), t);
}

}  // namespace

// Zooms in on the cell that departs most from its neighbours: a jump is what does not flatten out.
std::optional<Jump> find_jump(const Expr& e, const Problem& problem, std::size_t axis, double t) {
  constexpr std::size_t cells = 509;
  constexpr std::size_t zoom = 16;
  constexpr double least_jump = 1e-4;  // of the largest value
  std::vector<double> x = grid_nodes(problem.space[axis], cells);
  Field u = along_line(e, problem, axis, x, t);
  const double least = least_jump * max_abs(u);
  if (problem.periodic(axis) && std::abs(u.back() - u.front()) > 100 * least)
    return Jump{x[0], u.back(), u.front()};

  const auto rise = [&](std::size_t i) { return u[i + 1] - u[i]; };
  const auto oddness = [&](std::size_t i) {
    return std::abs(2 * rise(i) - rise(i > 0 ? i - 1 : 1) -
                    rise(i + 2 < u.size() ? i + 1 : i - 1)) +
           1e-3 * std::abs(rise(i));
  };
  for (int depth = 0;; ++depth) {
    std::size_t cell = 0;
    for (std::size_t i = 1; i + 1 < u.size(); ++i) {
      if (depth == 0 ? oddness(i) > oddness(cell) : std::abs(rise(i)) > std::abs(rise(cell)))
        cell = i;
    }
    if (!(std::abs(rise(cell)) > least)) return std::nullopt;
    if (depth == 6) return Jump{x[cell], u[cell], u[cell + 1]};
    x = grid_nodes({x[cell], x[cell + 1]}, zoom);
    u = along_line(e, problem, axis, x, t);
  }
}

}  // namespace fdverify
