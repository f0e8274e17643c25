// Linear elements on an irregular mesh of triangles.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

using Triangle = std::array<std::size_t, 3>;

struct Triangulation {
  Values x{}, y{};
  std::vector<bool> on_wall{};
  std::vector<Triangle> triangles{};  ///< anticlockwise, each from its lower left
};

/// A square lattice with each node moved, along the wall if on one, and each diagonal drawn by lot.
Triangulation irregular_mesh(int n, unsigned seed) {
  std::seed_seq seeds{seed, static_cast<unsigned>(n)};
  std::mt19937 random(seeds);
  Triangulation mesh;
  const auto row = static_cast<std::size_t>(n) + 1;
  const auto moved = [&](int i) { return (i + (i % n == 0 ? 0 : 0.22 * jitter(random))) / n; };
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= n; ++i) {
      const std::size_t a = mesh.x.size();
      mesh.x.push_back(moved(i));
      mesh.y.push_back(moved(j));
      mesh.on_wall.push_back(i % n == 0 || j % n == 0);
      if (i == n || j == n) continue;
      const bool rising = jitter(random) > 0;
      mesh.triangles.push_back({a, a + 1, rising ? a + row + 1 : a + row});
      mesh.triangles.push_back({rising ? a : a + 1, a + row + 1, a + row});
    }
  }
  return mesh;
}

/// -div((1 + x)*grad(u)) = f, with u = exp(x)*sin(3y + 0.4). Each default is right.
struct Galerkin {
  unsigned seed = 1;
  double load_share = 1.0 / 3;
  bool load_at_corner = false;  ///< the triangle's first, for its centroid
  bool coefficient_at_corner = false;
  bool walls_of_lattice = false;  ///< wall values taken where the nodes were before they moved
  double tolerance = 1e-9;
};

Output galerkin_solve(const Galerkin& s, int n) {
  const auto exact = [](double x, double y) { return std::exp(x) * std::sin(3 * y + 0.4); };
  const auto [x, y, on_wall, triangles] = irregular_mesh(n, s.seed);
  Values walls(x.size()), load(x.size()), areas(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!on_wall[i]) continue;
    walls[i] = s.walls_of_lattice ? exact(std::round(x[i] * n) / n, std::round(y[i] * n) / n)
                                  : exact(x[i], y[i]);
  }
  struct Edge {
    std::size_t from, to;
    double stiffness;
  };
  std::vector<Edge> edges;
  for (const Triangle& t : triangles) {
    const double area =
        ((x[t[1]] - x[t[0]]) * (y[t[2]] - y[t[0]]) - (x[t[2]] - x[t[0]]) * (y[t[1]] - y[t[0]])) / 2;
    const double cx = (x[t[0]] + x[t[1]] + x[t[2]]) / 3;
    const double cy = (y[t[0]] + y[t[1]] + y[t[2]]) / 3;
    const double k = 1 + (s.coefficient_at_corner ? x[t[0]] : cx);
    const double f = s.load_at_corner ? (7 + 8 * x[t[0]]) * exact(x[t[0]], y[t[0]])
                                      : (7 + 8 * cx) * exact(cx, cy);
    for (std::size_t corner = 0; corner < 3; ++corner) {  // the cotangent formula
      const std::size_t a = t[corner], b = t[(corner + 1) % 3], c = t[(corner + 2) % 3];
      edges.push_back(
          {b, c, k * ((x[b] - x[a]) * (x[c] - x[a]) + (y[b] - y[a]) * (y[c] - y[a])) / (4 * area)});
      areas[a] += area / 3;
      if (!on_wall[a]) load[a] += s.load_share * area * f;
    }
  }
  const auto stiffness = [&edges, &fixed = on_wall](const Values& u) {
    Values image(u.size());
    for (const Edge& edge : edges) {
      const double flux = edge.stiffness * (u[edge.from] - u[edge.to]);
      image[edge.from] += flux;
      image[edge.to] -= flux;
    }
    for (std::size_t i = 0; i < u.size(); ++i) image[i] = fixed[i] ? 0 : image[i];
    return image;
  };
  const Values inside = conjugate_gradients(stiffness, plus(load, -1, stiffness(walls)),
                                            Values(x.size()), s.tolerance);
  return {.axes = {x, y}, .values = plus(walls, 1, inside), .weights = areas};
}

Specimen galerkin(const std::string& name, const Galerkin& s, const std::string& cause = "") {
  return {"P1: " + name,
          "equation = '-dx((1 + x)*u_x) - dy((1 + x)*u_y) = 0'\nx = [0, 1]\ny = [0, 1]\nexact = "
          "'exp(x)*sin(3*y + 0.4)'\nboundary = 'dirichlet'",
          [s](Request request) { return galerkin_solve(s, request.n); },
          {8, 16, 32, 64},
          "",
          "order = 2\nnorm = 'l2'",
          cause};
}

}  // namespace

std::vector<Specimen> element_specimens() {
  return {
      galerkin("1/3 typed as 0.33", {.load_share = 0.33}, "inconsistent"),
      galerkin("load at a corner", {.load_at_corner = true}, "space"),
      galerkin("coefficient at a corner", {.coefficient_at_corner = true}, "space"),
      galerkin("wall values of the unmoved nodes", {.walls_of_lattice = true}, "boundary"),
      galerkin("loose tolerance", {.tolerance = 1e-3}, "inconsistent"),

      galerkin("an irregular mesh", {}),
      expecting(galerkin("in the max norm", {.seed = 2}), "order = 2"),
      ladder(galerkin("small ratios", {.seed = 3}), {10, 14, 20, 28, 40}),
  };
}

}  // namespace fdverify::corpus
