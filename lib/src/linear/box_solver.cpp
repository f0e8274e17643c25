#include "linear/box_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "fdverify/internal/norms.hpp"
#include "kernels/combine.hpp"

namespace fdverify {
namespace {

constexpr std::size_t most_nodes_to_factor = 20'000;  // beyond it, cycles beat substitution
constexpr int most_cycles = 120;                      // a dozen is usual

// A cycle's correction estimates the error, and this much of it is lost in the solution's rounding.
constexpr double correction_tolerance = 1e-14;
// Every row must then hold to this share of the size of its terms, or the iteration has drifted.
constexpr double residual_tolerance = 1e-13;

double dot(std::span<const double> a, std::span<const double> b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

bool rows_hold(const BoxMatrix& a, std::span<const double> x, std::span<const double> b,
               std::span<double> scratch) {
  a.multiply(x, scratch);
  const double largest = max_abs(x);
  const std::span<const double> diagonal = a.weights(0, 0);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double size = std::abs(diagonal[i]) * largest + std::abs(b[i]);
    if (!(std::abs(b[i] - scratch[i]) <= residual_tolerance * size)) return false;
  }
  return true;
}

}  // namespace

BoxSolver::BoxSolver(const BoxMatrix& matrix, std::vector<double> volumes,
                     std::vector<std::size_t> fixed, Reuse reuse)
    : fixed_(std::move(fixed)), volumes_(std::move(volumes)) {
  for (const std::size_t node : fixed_) volumes_[node] = 1;
  BoxMatrix scaled({matrix.nx(), matrix.ny()}, {matrix.periodic(0), matrix.periodic(1)});
  scaled.add(matrix, volumes_);
  scaled.fix(fixed_);
  if (matrix.ny() == 1) {
    line_.emplace(scaled.line_solver(0, 0));
  } else if (reuse == Reuse::often && matrix.size() <= most_nodes_to_factor) {
    direct_.emplace(scaled.size(), scaled.entries());
  } else {
    multigrid_.emplace(std::move(scaled), fixed_);
  }
}

void BoxSolver::solve(std::span<double> x) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= volumes_[i];
  if (multigrid_) {
    if (iterate(x)) return;
    SparseSolver::require_size(x.size());
    direct_.emplace(x.size(), multigrid_->matrix().entries());
    multigrid_.reset();
  }
  cycles_ = 0;
  if (line_) return line_->solve(x);
  direct_->solve(x);
}

// BiCGStab with a V-cycle as its preconditioner. On failure the right-hand side is left as it was.
bool BoxSolver::iterate(std::span<double> x) {
  using kernels::combine;
  cycles_ = 0;
  const double scale = max_abs(x);  // taken out, so that no inner product overflows
  if (!std::isfinite(scale)) std::ranges::fill(x, std::numeric_limits<double>::quiet_NaN());
  if (!std::isnormal(scale)) return true;

  const BoxMatrix& a = multigrid_->matrix();
  std::vector<double> b(x.size()), u(x.size()), r(x.size()), z(x.size()), v(x.size()), w(x.size());
  combine({{std::exp2(-std::logb(scale)), x}}, b);
  for (const std::size_t node : fixed_) u[node] = b[node];
  a.multiply(u, r);
  combine({{1, b}, {-1, r}}, r);
  const std::vector<double> shadow = r;
  std::vector<double> p = r;
  const auto correct = [&](std::span<const double> residual, std::span<double> image) {
    ++cycles_;
    multigrid_->cycle(residual, z);
    for (const std::size_t node : fixed_) z[node] = 0;
    a.multiply(z, image);
    return max_abs(z) > correction_tolerance * max_abs(u);
  };
  for (double rho = dot(shadow, r); cycles_ < most_cycles && correct(p, v);) {
    const double alpha = rho / dot(shadow, v);
    combine({{1, u}, {alpha, z}}, u);
    combine({{1, r}, {-alpha, v}}, r);
    if (!correct(r, w)) break;
    const double omega = dot(w, r) / dot(w, w);
    combine({{1, u}, {omega, z}}, u);
    combine({{1, r}, {-omega, w}}, r);
    const double previous = std::exchange(rho, dot(shadow, r));
    const double beta = rho / previous * alpha / omega;
    combine({{1, r}, {beta, p}, {-beta * omega, v}}, p);
  }
  if (cycles_ >= most_cycles || !rows_hold(a, u, b, r)) return false;
  combine({{std::exp2(std::logb(scale)), u}}, x);
  return true;
}

}  // namespace fdverify
