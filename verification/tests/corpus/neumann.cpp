// Slips in the interior of a problem whose Neumann wall is right.
#include <fmt/core.h>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t + u_x + u = dx((1 + x)*u_x) + f with u = cos(2x + 0.3)*exp(-t), or its steady form. The
/// right wall has a ghost node. Each default is right.
struct Channel {
  bool steady = false;
  bool cells = false;
  double upwind = 0;
  double face = 0.5;
  double source_offset = 0;  ///< in cells
};

Specimen channel(const std::string& name, const Channel& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n + (s.cells ? 0 : 1), s.cells ? 0.5 : 0);
    const std::size_t last = x.size() - 1;
    const double h = 1.0 / request.n;
    Bands a(x.size());
    for (std::size_t j = s.cells ? 0 : 1; j <= last; ++j) {
      const double west = (1 + x[j] - (1 - s.face) * h) / (h * h) + (1 + s.upwind) / (2 * h);
      const double east = (1 + x[j] + s.face * h) / (h * h) - (1 - s.upwind) / (2 * h);
      a.set(j, west, -west - east - (s.steady ? 0 : 1), east);
    }
    Values source = sampled(plus(x, s.source_offset, Values(x.size(), h)), [&](double at) {
      return (4 * (1 + at) + (s.steady ? 1 : 0)) * std::cos(2 * at + 0.3);
    });
    (s.cells ? a.diagonal : a.below)[last] += a.above[last];
    source[last] -= a.above[last] * (s.cells ? h : 2 * h) * 2 * std::sin(2.3);
    if (s.cells) {
      a.diagonal[0] -= a.below[0];
      source[0] += 2 * a.below[0] * std::cos(0.3);
    } else {
      source[0] = std::cos(0.3);
    }
    if (s.steady) return Output{{x}, a.implicit(1, source)};
    const double dt = 0.5 / request.steps;
    Values u = sampled(x, [](double at) { return std::cos(2 * at + 0.3); });
    for (int step = 0; step < request.steps; ++step) {
      const double decay = std::exp(-(step + 1) * dt);
      u = plus(plus(u, dt / 2, a.times(u)), dt / 2 * (std::exp(-step * dt) + decay), source);
      if (!s.cells) u[0] = std::cos(0.3) * decay;
      u = a.implicit(dt / 2, u);
    }
    return Output{{x}, u};
  };
  return {(s.steady ? "Neumann, steady: " : "Neumann: ") + name,
          fmt::format("equation = '{}u_x + u = dx((1 + x)*u_x)'\nx = [0, 1]\n{}exact = 'cos(2*x + "
                      "0.3){}'\nboundary = {{ left = 'dirichlet', right = 'neumann' }}",
                      s.steady ? "" : "u_t + ", s.steady ? "" : "t = [0, 0.5]\n",
                      s.steady ? "" : "*exp(-t)"),
          code,
          {10, 20, 40, 80, 160},
          s.steady ? "" : "0.25*h",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> neumann_specimens() {
  return {
      channel("upwind convection", {.steady = true, .upwind = 1}, "space"),
      channel("coefficient at a node", {.steady = true, .face = 0}, "space"),
      channel("source at a face", {.steady = true, .cells = true, .source_offset = 0.5}, "space"),
      channel("upwind convection", {.cells = true, .upwind = 1}, "space"),
      channel("coefficient at a node", {.face = 0}, "space"),
      channel("source of the next node", {.source_offset = 1}, "space"),

      channel("a ghost node", {.steady = true}),
      channel("a ghost cell", {.steady = true, .cells = true}),
      channel("a ghost node", {}),
      channel("a ghost cell", {.cells = true}),
  };
}

}  // namespace fdverify::corpus
