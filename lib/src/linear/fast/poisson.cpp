// A sine transform along x leaves one tridiagonal system along y for each mode k. With
// s = 4*sin^2(pi*k/(2n)) it reads
//   link*Dy v - excess*v = f,  link = y - cross*s,  excess = x*s - shift.
// Its pivots are -(link + e[j]), with e[j] = excess + link*e[j-1]/(link + e[j-1]). In this form the
// small excess of a smooth mode is never added to 2*link, where it would lose its digits.

#include "linear/fast/poisson.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "fdverify/internal/parallel.hpp"
#include "linear/fast/sine_transform.hpp"

namespace fdverify {
namespace {

constexpr std::size_t strip_modes = 256;  // long enough for the hardware to prefetch a row

void subtract_boundary(const SeparableStencil& stencil, std::size_t n, std::span<double> values) {
  const auto inside = [&](std::size_t i) { return i > 0 && i < n; };
  const auto subtract = [&](std::size_t i, std::size_t j) {
    for (const int dj : {-1, 0, 1}) {
      for (const int di : {-1, 0, 1}) {
        const std::size_t to_i = i + static_cast<std::size_t>(di);
        const std::size_t to_j = j + static_cast<std::size_t>(dj);
        if (!inside(to_i) || !inside(to_j) || stencil.weight(di, dj) == 0) continue;
        values[to_j * (n + 1) + to_i] -= stencil.weight(di, dj) * values[j * (n + 1) + i];
      }
    }
  };
  for (std::size_t k = 0; k < n; ++k) {
    subtract(k, 0);
    subtract(n, k);
    subtract(n - k, n);
    subtract(0, n - k);
  }
}

// The reciprocal pivots of a strip of modes, row by row. They settle geometrically, for most modes
// within a few rows, and the list ends with the row from which none changes.
std::vector<double> strip_pivots(std::span<const double> link, std::span<const double> excess,
                                 std::size_t rows) {
  constexpr double settled = 4 * std::numeric_limits<double>::epsilon();  // the last bits may cycle
  std::vector<double> carried(link.begin(), link.end());
  std::vector<double> pivots;
  pivots.reserve(rows * link.size());
  for (std::size_t j = 0, moving = 1; j < rows && moving > 0; ++j) {
    moving = 0;
    pivots.resize(pivots.size() + link.size());
    double* pivot = &pivots[j * link.size()];
    for (std::size_t k = 0; k < link.size(); ++k) {
      const double e = excess[k] + carried[k];
      pivot[k] = 1 / (link[k] + e);
      const double next = link[k] * e * pivot[k];
      moving += std::abs(next - carried[k]) > settled * std::abs(e) ? 1U : 0U;
      carried[k] = next;
    }
  }
  return pivots;
}

// Also divides by n/2, for the transform back.
void solve_strip(const SeparableStencil& stencil, std::size_t n, std::size_t first,
                 std::span<double> values) {
  const std::size_t width = std::min(strip_modes, n - first);
  const auto intervals = static_cast<double>(n);
  std::vector<double> link(width), excess(width);
  for (std::size_t k = 0; k < width; ++k) {
    const double sine =
        std::sin(std::numbers::pi * static_cast<double>(first + k) / (2 * intervals));
    link[k] = stencil.y - stencil.cross * 4 * sine * sine;
    excess[k] = stencil.x * 4 * sine * sine - stencil.shift;
  }
  const std::vector<double> pivots = strip_pivots(link, excess, n - 1);
  const auto pivot_row = [&](std::size_t j) {
    return &pivots[std::min(j * width, pivots.size()) - width];
  };
  const auto row = [&](std::size_t j) { return &values[j * (n + 1) + first]; };
  const std::vector<double> zeros(width);
  const double scale = -2 / intervals;
  for (std::size_t j = 1; j < n; ++j) {
    const double *pivot = pivot_row(j), *below = j > 1 ? row(j - 1) : zeros.data();
    double* v = row(j);
    for (std::size_t k = 0; k < width; ++k) v[k] = (scale * v[k] + link[k] * below[k]) * pivot[k];
  }
  for (std::size_t j = n - 2; j > 0; --j) {
    const double *pivot = pivot_row(j), *above = row(j + 1);
    double* v = row(j);
    for (std::size_t k = 0; k < width; ++k) v[k] += link[k] * pivot[k] * above[k];
  }
}

}  // namespace

double SeparableStencil::weight(int di, int dj) const {
  if (di != 0 && dj != 0) return cross;
  if (di != 0 || dj != 0) return (di != 0 ? x : y) - 2 * cross;
  return shift - 2 * (x + y) + 4 * cross;
}

// An eigenvalue is bilinear in the two values of s, so the corners of [0, 4]^2 bound it.
bool SeparableStencil::definite() const {
  const double sign = x > 0 ? 1 : -1;
  return sign * x > 0 && sign * y > 0 && sign * shift <= 0 && sign * (x + y - 4 * cross) > 0;
}

void solve_poisson(const SeparableStencil& stencil, std::size_t n, std::span<double> values) {
  subtract_boundary(stencil, n, values);
  const SineTransform transform(n);
  const std::span<double> rows = values.subspan(n + 1, (n - 1) * (n + 1));
  transform.apply(rows);
  parallel_for((n - 2) / strip_modes + 1, [&](std::size_t strip) {
    solve_strip(stencil, n, 1 + strip * strip_modes, values);
  });
  transform.apply(rows);
}

}  // namespace fdverify
