#include "field/jump.hpp"

#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "field/region.hpp"

namespace fdverify {
namespace {

// Along one axis, on a line that misses the planes of symmetry. NaN outside the region.
Field along_line(const Expr& e, const Problem& problem, std::size_t axis,
                 const std::vector<double>& at, double t, const Region* region) {
  constexpr double off_centre = 0.4637;
  Points::Arrays coordinates;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const Interval& side = problem.space[d];
    coordinates.push_back(
        d == axis ? at : std::vector(at.size(), std::lerp(side.lo, side.hi, off_centre)));
  }
  const Points line = Points::scattered(std::move(coordinates), std::vector(at.size(), 1.0));
  Field values = sample(e, line, t);
  for (std::size_t i = 0; region != nullptr && i < values.size(); ++i) {
    if (!region->contains(position_of(line, i))) values[i] = std::nan("");
  }
  return values;
}

}  // namespace

// Zooms in on the cell that departs most from its neighbours: a jump is what does not flatten out.
std::optional<Jump> find_jump(const Expr& e, const Problem& problem, std::size_t axis, double t,
                              const Region* region) {
  constexpr std::size_t cells = 509;
  constexpr std::size_t zoom = 16;
  constexpr double least_jump = 1e-4;  // of the largest value
  std::vector<double> x = grid_nodes(problem.space[axis], cells);
  Field u = along_line(e, problem, axis, x, t, region);
  double least = 0;
  for (const double value : u) least = std::fmax(least, least_jump * std::abs(value));
  if (problem.periodic(axis) && std::abs(u.back() - u.front()) > 100 * least)
    return Jump{x[0], u.back(), u.front()};

  const auto rise = [&](std::size_t i) { return u[i + 1] - u[i]; };
  const auto oddness = [&](std::size_t i) {
    return std::abs(2 * rise(i) - rise(i > 0 ? i - 1 : 1) -
                    rise(i + 2 < u.size() ? i + 1 : i - 1)) +
           1e-3 * std::abs(rise(i));
  };
  for (int depth = 0;; ++depth) {
    const auto mark = [&](std::size_t i) {
      return std::fmax(depth == 0 ? oddness(i) : std::abs(rise(i)), 0.0);
    };
    std::size_t cell = 0;
    for (std::size_t i = 1; i + 1 < u.size(); ++i) {
      if (mark(i) > mark(cell)) cell = i;
    }
    if (!(std::abs(rise(cell)) > least)) return std::nullopt;
    if (depth == 6) return Jump{x[cell], u[cell], u[cell + 1]};
    x = grid_nodes({x[cell], x[cell + 1]}, zoom);
    u = along_line(e, problem, axis, x, t, region);
  }
}

// Each jump divides its stretch in two, which are searched in turn.
std::vector<Jump> find_jumps(const Expr& e, const Problem& problem, double t) {
  constexpr std::size_t most_jumps = 6;
  const double gap = 1e-6 * problem.space[0].length();  // far wider than a jump is located
  std::vector<Jump> jumps;
  std::vector stretches{problem.space[0]};
  Problem part = problem;
  for (std::size_t i = 0; i < stretches.size() && jumps.size() < most_jumps; ++i) {
    part.space[0] = stretches[i];
    const auto jump = part.space[0].length() > gap ? find_jump(e, part, 0, t) : std::nullopt;
    part.boundary.clear();
    if (!jump) continue;
    jumps.push_back(*jump);
    stretches.push_back({part.space[0].lo, jump->position - gap});
    stretches.push_back({jump->position + gap, part.space[0].hi});
  }
  return jumps;
}

}  // namespace fdverify
