#include "schemes/lines/time/newton.hpp"

#include <algorithm>
#include <cmath>

#include "fdverify/internal/norms.hpp"
#include "kernels/combine.hpp"

namespace fdverify::lines {
namespace {

// Corrections, relative to the solution. Below the first, the iteration leaves nothing that a study
// could see. Below the second, one that stops shrinking is the round-off of a stiff rate.
constexpr double converged_correction = 1e-14;
constexpr double noisy_correction = 1e-10;
/// A correction larger than this share of the one before shows the Jacobian to be out of date.
constexpr double slow_contraction = 0.05;
/// A step this short is taken whatever it gains, to get past the kinks of limiters.
constexpr double least_damping = 1.0 / 8;
constexpr int most_trials = 200;
/// Relaxation gains a factor of e in each unit of this span, at the least.
constexpr double relaxation_span = 40;
constexpr int most_sweeps = 20000;

}  // namespace

Newton::Newton(OdeSystem& system, Rows weights) : system_(system), weights_(std::move(weights)) {
  for (const auto& row : weights_) largest_weight_ = std::max(largest_weight_, max_abs(row));
}

void Newton::form_stage(std::span<const double> k, std::size_t i) {
  const std::size_t n = value_.size();
  std::span<const double> sum = known_.subspan(i * n, n);
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    kernels::combine({{1, sum}, {weights_[i][j], k.subspan(j * n, n)}}, value_);
    sum = value_;
  }
}

void Newton::refresh(std::span<const double> k) {
  const std::size_t n = value_.size();
  matrix_.clear();
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    form_stage(k, i);
    for (const auto& [row, column, slope] : jacobian_.at(stages_[i], value_)) {
      for (std::size_t j = 0; j < weights_.size(); ++j) {
        matrix_.push_back({i * n + row, j * n + column, -weights_[i][j] * slope});
      }
    }
  }
  for (std::size_t row = 0; row < k.size(); ++row) matrix_.push_back({row, row, 1});
  solver_.factor(matrix_);
}

void Newton::residual(std::span<const double> k, std::span<double> out) {
  const std::size_t n = value_.size();
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    form_stage(k, i);
    system_.constrained_rate(stages_[i], value_, out.subspan(i * n, n));
  }
  kernels::combine({{1, out}, {-1, k}}, out);
}

double Newton::correct(std::span<const double> k, std::span<double> out) {
  residual(k, out);
  solver_.solve(out);
  return largest_weight_ * max_abs(out);
}

// A trial step counts as progress if the next correction, by the same factors, is smaller
// (Deuflhard's test). Unlike the residual, that does not depend on the stiffness.
bool Newton::iterate(std::span<double> k, bool fresh) {
  double change = correct(k, correction_);
  const double known_size = max_abs(known_);
  double damping = 1;
  for (int trials = 0; trials < most_trials; ++trials) {
    if (fresh && !std::isfinite(change)) return false;
    const double scale = std::max(known_size + largest_weight_ * max_abs(k), least_scale);
    if (system_.has_constant_jacobian() ||
        (std::isfinite(scale) && change <= converged_correction * scale)) {
      kernels::combine({{1, k}, {1, correction_}}, k);
      return true;
    }
    kernels::combine({{1, k}, {damping, correction_}}, trial_);
    const double next = correct(trial_, trial_correction_);
    const bool progress = next < change;
    if (fresh && !(next < change / 2) && change <= noisy_correction * scale) return true;
    if (fresh && !progress && damping > least_damping) {
      damping /= 2;
      continue;
    }
    if (fresh || progress) std::ranges::copy(trial_, k.begin());
    damping = 1;
    fresh = !(next <= slow_contraction * change || next <= converged_correction * scale);
    if (fresh) {
      refresh(k);
      change = correct(k, correction_);
    } else {
      correction_.swap(trial_correction_);
      change = next;
    }
  }
  return false;
}

void Newton::guess(std::span<const double> u, std::span<double> k) {
  if (weights_.size() > 1) return std::fill(k.begin(), k.end(), 0.0);
  kernels::combine({{1 / weights_[0][0], u}, {-1 / weights_[0][0], known_}}, k);
}

// Explicit steps of dk/ds = F - k, short enough for the largest entry of the matrix.
void Newton::relax(std::span<double> k) {
  refresh(k);
  double stiffness = 1;
  for (const MatrixEntry& entry : matrix_) stiffness = std::max(stiffness, std::abs(entry.value));
  const double step = 1 / (4 * stiffness);
  for (int sweep = 0; sweep < most_sweeps && sweep * step < relaxation_span; ++sweep) {
    residual(k, correction_);
    kernels::combine({{1, k}, {step, correction_}}, k);
  }
}

bool Newton::solve(std::span<const Stage> stages, std::span<const double> known,
                   std::span<const double> u, std::span<double> k) {
  stages_ = stages;
  known_ = known;
  guess(u, k);
  const bool first = matrix_.empty();
  if (first) refresh(k);
  if (iterate(k, first)) return true;
  if (system_.has_constant_jacobian() || !std::isfinite(max_abs(known))) return false;

  // Far from the solution, Newton's method can circle for ever among the kinks of a limiter.
  guess(u, k);
  relax(k);
  refresh(k);
  return iterate(k, true);
}

}  // namespace fdverify::lines
