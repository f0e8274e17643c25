#include "schemes/stencil/engine/mesh.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "expr/program.hpp"
#include "fdverify/error.hpp"

namespace fdverify::classical {

Mesh::Mesh(const Problem& posed, const Resolution& resolution)
    : problem(&posed),
      periodic(posed.periodic(0)),
      uniform(!resolution.map),
      h(posed.space[0].length() / static_cast<double>(resolution.n)),
      x(grid_nodes(posed.space[0], resolution.n, periodic, resolution.map)),
      clock{posed.time.value_or(Interval{0, 0}), std::max<std::size_t>(resolution.steps, 1)} {}

std::vector<double> Mesh::wrapped(std::size_t ghosts) const {
  const std::size_t n = x.size();
  if (ghosts >= n) {
    throw InputError(fmt::format("a stencil that reaches {} nodes needs a larger n", ghosts),
                     {.key = "refine.n"});
  }
  std::vector<double> nodes(n + 2 * ghosts);
  std::copy(x.begin(), x.end(), &nodes[ghosts]);
  for (std::size_t k = 1; k <= ghosts; ++k) {
    nodes[ghosts - k] = periodic ? x[n - k] : 2 * x.front() - x[k];
    nodes[ghosts + n - 1 + k] = periodic ? x[k - 1] : 2 * x.back() - x[n - 1 - k];
  }
  return nodes;
}

std::vector<double> Mesh::padded(std::size_t ghosts) const {
  std::vector<double> nodes = wrapped(ghosts);
  for (std::size_t k = 0; periodic && k < ghosts; ++k) {
    nodes[k] -= problem->space[0].length();
    nodes[nodes.size() - 1 - k] += problem->space[0].length();
  }
  return nodes;
}

std::vector<double> values_at(const Expr& e, const std::vector<double>& x, double t) {
  std::vector<double> values(x.size());
  Program(e, {variable("x"), variable("t")}).evaluate({x, {&t, 1}}, values);
  return values;
}

}  // namespace fdverify::classical
