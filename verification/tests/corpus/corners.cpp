// Laplace's equation with u = r^a*sin(a*theta), which is singular at a corner. The five-point
// stencil then has order a in the max norm, and min(2, 1 + a) in L2.
#include <algorithm>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// Successive over-relaxation on the unit square. Each default is right.
struct Corner {
  double power = 2.0 / 3;
  bool cells = false;
  bool ghost_is_wall = false;  ///< a ghost cell takes the value of the wall
  bool angle_swapped = false;
  bool relaxed = true;       ///< or else Gauss-Seidel
  double tolerance = 1e-11;  ///< on the largest change in a sweep
  int most_sweeps = 10000;
};

/// Relaxes the inside of u, whose outer ring holds the wall values.
void relax_corner(const Corner& s, int n, std::size_t m, Values& u) {
  const double omega = s.relaxed ? 2 / (1 + std::sin(pi / n)) : 1;
  Values weight(m, 1);  // of a neighbour in that row or column: a wall is half a cell away
  if (s.cells && !s.ghost_is_wall) weight.front() = weight.back() = 2;
  for (int sweep = 0; sweep < s.most_sweeps; ++sweep) {
    double largest = 0;
    for (std::size_t colour = 0; colour < 2; ++colour) {
      for (std::size_t j = 1; j + 1 < m; ++j) {
        for (std::size_t i = 1 + (j + colour) % 2; i + 1 < m; i += 2) {
          const std::size_t k = j * m + i;
          const double sum = weight[i - 1] * u[k - 1] + weight[i + 1] * u[k + 1] +
                             weight[j - 1] * u[k - m] + weight[j + 1] * u[k + m];
          const double change =
              sum / (weight[i - 1] + weight[i + 1] + weight[j - 1] + weight[j + 1]) - u[k];
          u[k] += omega * change;
          largest = std::max(largest, std::abs(change));
        }
      }
    }
    if (largest < s.tolerance) return;
  }
}

Specimen corner(const std::string& name, const Corner& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    Values x = s.cells ? positions(0, 1, request.n, request.n + 2, -0.5)
                       : positions(0, 1, request.n, request.n + 1);
    x.front() = 0;
    x.back() = 1;
    const std::size_t m = x.size();
    Values u(m * m);
    for (std::size_t i = 0; i < m; ++i) {
      for (const std::size_t k : {i, (m - 1) * m + i, i * m, i * m + m - 1}) {
        const double east = x[k % m];
        const double north = x[k / m];
        const double angle = s.angle_swapped ? std::atan2(east, north) : std::atan2(north, east);
        u[k] = std::pow(std::hypot(east, north), s.power) * std::sin(s.power * angle);
      }
    }
    relax_corner(s, request.n, m, u);
    if (!s.cells) return Output{{x, x}, u};
    Output output{std::vector<Values>(2, Values(x.begin() + 1, x.end() - 1))};
    for (std::size_t j = 1; j + 1 < m; ++j) {
      for (std::size_t i = 1; i + 1 < m; ++i) output.values.push_back(u[j * m + i]);
    }
    return output;
  };
  return {"corner: " + name,
          "equation = 'u_xx + u_yy = 0'\nx = [0, 1]\ny = [0, 1]\n"
          "exact = '(x^2 + y^2)^(1/3)*sin(2/3*atan2(y, x))'\nboundary = 'dirichlet'",
          code,
          {8, 16, 32, 64},
          "",
          "order = 1.667\nnorm = 'l2'",
          cause};
}

}  // namespace

std::vector<Specimen> corner_specimens() {
  const char* const in_max = "order = 0.667\nnorm = 'max'";
  return {
      corner("power typed as 0.67", {.power = 0.67}, "inconsistent"),
      expecting(corner("arguments of atan2 swapped", {.angle_swapped = true}, "inconsistent"),
                in_max),
      corner("wall value in the ghost cell", {.cells = true, .ghost_is_wall = true}, "boundary"),
      corner("Gauss-Seidel to 1e-6", {.relaxed = false, .tolerance = 1e-6}, "inconsistent"),
      expecting(corner("a hundred sweeps", {.relaxed = false, .most_sweeps = 100}, "inconsistent"),
                in_max),

      corner("nodes, in L2", {}),
      expecting(corner("nodes, in the max norm", {}), in_max),
      with(corner("cells, six digits", {.cells = true}), &Specimen::digits, 6),
      ladder(expecting(with(corner("stored in single precision", {}), &Specimen::float32, true),
                       "order_at_least = 1.667\nnorm = 'l1'"),
             {10, 20, 30, 50}),
  };
}

}  // namespace fdverify::corpus
