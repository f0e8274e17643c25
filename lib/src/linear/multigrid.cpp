// Semicoarsening multigrid, after Schaffer. Each level drops the odd grid lines, but never the
// last, and relaxation solves for a whole line along x at once. The coarse matrix is P'*A*P, where
// P interpolates between lines with weights that come from A itself. Nothing here knows of spacings
// or coefficients, so stretching, anisotropy and jumps need no special care.
//
// Once the dropped lines are relaxed their residual is zero, and they are relaxed first after the
// correction. So a cycle only copies the kept lines down and up, and P serves in the set-up alone.

#include "linear/multigrid.hpp"

#include <algorithm>
#include <cstdint>

namespace fdverify {
namespace {

constexpr std::size_t coarsest_lines = 4;

using Mask = std::vector<std::uint8_t>;

bool is_dropped(std::size_t j, std::size_t lines) { return j % 2 == 1 && j + 1 < lines; }

// A kept line's number on the next level.
std::size_t coarse_line(std::size_t j) { return (j + 1) / 2; }

// On a dropped line, the solution when the line below holds 1 and that above 0, and the reverse.
struct Interpolation {
  std::vector<double> below;
  std::vector<double> above;

  // The weights that line j gives to the kept line `direction` lines away.
  [[nodiscard]] const double* weights(std::size_t first_node, int direction) const {
    return &(direction > 0 ? above : below)[first_node];
  }
};

Interpolation interpolation(const BoxMatrix& a, std::span<TridiagonalSolver> lines,
                            const Mask& fixed) {
  const std::vector<double> ones(a.size(), 1.0);
  Interpolation p{ones, ones};
  for_each_line(a.ny(), a.nx(), [&](std::size_t j) {
    if (!is_dropped(j, a.ny())) return;
    for (const int direction : {-1, 1}) {
      const auto line = std::span(direction > 0 ? p.above : p.below).subspan(j * a.nx(), a.nx());
      for (std::size_t i = 0; i < a.nx(); ++i) line[i] = fixed[j * a.nx() + i] != 0 ? 0.5 : 0;
      a.add_line_product(j, direction, ones, -1, line);
      lines[j].solve(line);
    }
  });
  return p;
}

// out[i] += left[i]*weights[i]*right[i + di]
void add_triple_product(std::span<double> out, const double* left, const double* weights,
                        const double* right, int di) {
  const std::size_t last = out.size() - 1;
  const double* shifted = right + 1 + di;
  for (std::size_t i = 1; i < last; ++i) out[i] += left[i] * weights[i] * shifted[i - 1];
  for (const std::size_t i : {std::size_t{0}, last}) {
    out[i] += left[i] * weights[i] * right[wrapped(i, di, out.size())];
  }
}

// The coarse rows of the kept line j: every path from it to a line that it interpolates to, through
// A to a neighbouring line, and back to a kept line.
void add_galerkin_line(const BoxMatrix& a, const Interpolation& p, std::size_t j,
                       BoxMatrix& coarse) {
  const std::size_t nx = a.nx(), ny = a.ny();
  for (const int out : box_offsets) {
    const std::size_t row = wrapped(j, out, ny);
    if (out != 0 && !is_dropped(row, ny)) continue;
    for (const int dj : box_offsets) {
      const std::size_t column = wrapped(row, dj, ny);
      for (const int back : box_offsets) {
        if ((back != 0) != is_dropped(column, ny)) continue;
        const int reach = std::clamp(out + dj + back, -1, 1);
        for (const int di : box_offsets) {
          if (a.weights(di, dj).empty()) continue;
          add_triple_product(coarse.band(di, reach).subspan(coarse_line(j) * nx, nx),
                             p.weights(row * nx, -out), &a.weights(di, dj)[row * nx],
                             p.weights(column * nx, back), di);
        }
      }
    }
  }
}

// The mask of fixed nodes moves on to the coarse level.
BoxMatrix galerkin(const BoxMatrix& a, const Interpolation& p, std::span<const std::size_t> kept,
                   Mask& fixed) {
  BoxMatrix coarse({a.nx(), kept.size()}, {a.periodic(0), a.periodic(1)});
  for (const int dj : box_offsets) {
    for (const int di : box_offsets) coarse.band(di, dj);  // before the threads share them
  }
  for_each_line(kept.size(), a.nx(),
                [&](std::size_t k) { add_galerkin_line(a, p, kept[k], coarse); });
  std::vector<std::size_t> fixed_nodes;
  for (std::size_t node = 0; node < coarse.size(); ++node) {
    fixed[node] = fixed[kept[node / a.nx()] * a.nx() + node % a.nx()];
    if (fixed[node] != 0) fixed_nodes.push_back(node);
  }
  coarse.fix(fixed_nodes);
  return coarse;
}

}  // namespace

Multigrid::Multigrid(BoxMatrix matrix, std::span<const std::size_t> fixed) {
  Mask mask(matrix.size());
  for (const std::size_t node : fixed) mask[node] = 1;
  levels_.push_back({std::move(matrix)});
  while (levels_.back().matrix.ny() > coarsest_lines) {
    GridLevel& level = levels_.back();
    const BoxMatrix& a = level.matrix;
    for (std::size_t j = 0; j < a.ny(); ++j) {
      level.lines.push_back(a.line_solver(0, j));
      if (!is_dropped(j, a.ny())) level.kept.push_back(j);
    }
    level.coarse_b.resize(level.kept.size() * a.nx());
    level.coarse_x.resize(level.coarse_b.size());
    BoxMatrix coarse = galerkin(a, interpolation(a, level.lines, mask), level.kept, mask);
    levels_.push_back({std::move(coarse)});
  }
  coarsest_.emplace(levels_.back().matrix.size(), levels_.back().matrix.entries());
}

void Multigrid::cycle(std::span<const double> b, std::span<double> x, std::size_t depth) {
  if (depth + 1 == levels_.size()) {
    std::ranges::copy(b, x.begin());
    coarsest_->solve(x);
    return;
  }
  GridLevel& level = levels_[depth];
  const BoxMatrix& a = level.matrix;
  const std::size_t nx = a.nx(), kept = level.kept.size();
  const auto relax = [&](std::size_t j) {
    const std::span<double> line = x.subspan(j * nx, nx);
    std::ranges::copy(b.subspan(j * nx, nx), line.begin());
    for (const int dj : {-1, 1}) a.add_line_product(j, dj, x, -1, line);
    level.lines[j].solve(line);
  };
  const auto relax_dropped = [&] {
    for_each_line(a.ny() - kept, nx, [&](std::size_t k) { relax(2 * k + 1); });
  };
  const auto relax_kept = [&] {
    for_each_line(kept - 1, nx, [&](std::size_t k) { relax(2 * k); });
    relax(a.ny() - 1);  // apart, since it may touch another kept line
  };

  std::ranges::fill(x, 0.0);
  relax_kept();
  relax_dropped();
  for_each_line(kept, nx, [&](std::size_t k) {
    const auto residual = std::span(level.coarse_b).subspan(k * nx, nx);
    std::ranges::copy(b.subspan(level.kept[k] * nx, nx), residual.begin());
    for (const int dj : box_offsets) a.add_line_product(level.kept[k], dj, x, -1, residual);
  });
  cycle(level.coarse_b, level.coarse_x, depth + 1);
  for_each_line(kept, nx, [&](std::size_t k) {
    for (std::size_t i = 0; i < nx; ++i) x[level.kept[k] * nx + i] += level.coarse_x[k * nx + i];
  });
  relax_dropped();
  relax_kept();
}

}  // namespace fdverify
