// Randomly perturbed and smoothly stretched grids.
#include <fmt/core.h>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// -dx((1 + x)*u_x) + 2*u_x + u = f, with u = sin(3x + 0.5). Each default is right.
struct Uneven {
  unsigned seed = 1;
  double roughness = 0.3;  ///< how far a node may move, in cells; each level is drawn afresh
  double stretch = 0;      ///< x = (exp(stretch*s) - 1)/(exp(stretch) - 1)
  bool neumann = false;
  bool first_order_wall = false;
  bool backward = false;
  double face = 0.5;
  bool mean_spacing = false;   ///< in the fluxes, for the two spacings
  bool forward_width = false;  ///< a node's cell is as wide as the interval to its right
  double source_factor = 1;
};

Values uneven_nodes(const Uneven& s, int n) {
  Values x = positions(0, 1, n, n + 1);
  std::seed_seq seeds{s.seed, static_cast<unsigned>(n)};
  std::mt19937 random(seeds);
  for (std::size_t j = 1; j + 1 < x.size(); ++j) {
    x[j] += s.roughness * jitter(random) / n;
    if (s.stretch > 0) x[j] = std::expm1(s.stretch * x[j]) / std::expm1(s.stretch);
  }
  return x;
}

Specimen uneven(const std::string& name, const Uneven& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = uneven_nodes(s, request.n);
    const std::size_t n = x.size() - 1;
    Values right = sampled(x, [&](double at) {
      return s.source_factor *
             ((10 + 9 * at) * std::sin(3 * at + 0.5) + 3 * std::cos(3 * at + 0.5));
    });
    Bands a(n + 1);
    for (std::size_t j = 1; j < n; ++j) {
      const double p = x[j] - x[j - 1];
      const double q = x[j + 1] - x[j];
      const double width = s.forward_width ? q : (p + q) / 2;
      const double west = (1 + x[j - 1] + s.face * p) / (width * (s.mean_spacing ? width : p)) +
                          2 / (s.backward ? p : p + q);
      const double east = (1 + x[j] + s.face * q) / (width * (s.mean_spacing ? width : q)) -
                          (s.backward ? 0 : 2 / (p + q));
      a.set(j, west, -west - east, east);
    }
    right[0] = std::sin(0.5);
    const double last = x[n] - x[n - 1];
    const double slope = 3 * std::cos(3.5);
    if (!s.neumann) {
      right[n] = std::sin(3.5);
    } else if (s.first_order_wall) {
      a.set(n, 1, 0, 0);
      right[n] = last * slope;
    } else {  // the balance of the half cell
      const double west = (2 - last / 2) * 2 / (last * last);
      a.set(n, west, -west, 0);
      right[n] += (4 / last - 2) * slope;
    }
    return Output{{x}, a.implicit(1, right)};
  };
  return {(s.roughness > 0 ? "rough grid: " : "stretched grid: ") + name,
          fmt::format("equation = '-dx((1 + x)*u_x) + 2*u_x + u = 0'\nx = [0, 1]\nexact = 'sin(3*x "
                      "+ 0.5)'\nboundary = {{ left = 'dirichlet', right = '{}' }}",
                      s.neumann ? "neumann" : "dirichlet"),
          code,
          {16, 32, 64, 128, 256},
          "",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> rough_grid_specimens(unsigned seed) {
  return {
      uneven("backward convection", {.seed = seed, .backward = true}, "space"),
      uneven("coefficient at a node", {.seed = seed, .face = 0}, "space"),
      uneven("weights of an even grid", {.seed = seed, .mean_spacing = true}, "inconsistent"),
      uneven("first-order Neumann", {.seed = seed, .neumann = true, .first_order_wall = true},
             "boundary"),
      uneven("source 0.1% high", {.seed = seed, .source_factor = 1.001}, "inconsistent"),

      uneven("Dirichlet walls", {.seed = seed}),
      uneven("a Neumann wall", {.seed = seed, .neumann = true}),
      expecting(ladder(uneven("very rough, four levels", {.seed = seed, .roughness = 0.45}),
                       {20, 40, 80, 160}),
                "order = 2\nnorm = 'l2'"),
  };
}

std::vector<Specimen> grid_specimens() {
  std::vector<Specimen> all = rough_grid_specimens(1);
  all.insert(
      all.end(),
      {
          uneven("width of the next interval",
                 {.roughness = 0, .stretch = 2, .forward_width = true}, "space"),
          uneven("weights of an even grid", {.roughness = 0, .stretch = 2, .mean_spacing = true},
                 "inconsistent"),
          uneven("backward convection", {.roughness = 0, .stretch = 3, .backward = true}, "space"),

          uneven("a ratio of 150", {.roughness = 0, .stretch = 5}),
          uneven("coarsest at a Neumann wall", {.roughness = 0, .stretch = 3, .neumann = true}),
      });
  return all;
}

}  // namespace fdverify::corpus
