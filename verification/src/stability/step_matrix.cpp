#include "stability/step_matrix.hpp"

#include <algorithm>
#include <cmath>

namespace fdverify {
namespace {

/// A step past any scheme's start-up.
constexpr std::size_t settled_step = 8;
/// It balances round-off against the error of linearising.
constexpr double probe_size = 1e-6;

/// One step, linearised about the state of rest.
class LinearStep {
 public:
  LinearStep(const ChosenScheme& chosen, const RestState& rest, const Resolution& grid, double dt)
      : rest_(rest), resolution_(grid) {
    resolution_.steps = 2 * settled_step;
    resolution_.dt = dt;
    rest_.problem.time->hi = rest_.problem.time->lo + dt * static_cast<double>(resolution_.steps);
    stepper_ = chosen.scheme.start(rest_.problem, resolution_, chosen.method);
    stepper_->advance(0, settled_step);
    for (const std::span<double> level : stepper_->state()) {
      for (std::size_t k = 0; k < level.size(); ++k) {
        base_.push_back(rest_.values[k * rest_.values.size() / level.size()]);
      }
    }
    points_ = stepper_->values().size() / rest_.values.size();
  }
  LinearStep(const LinearStep&) = delete;  // the stepper points into it
  LinearStep& operator=(const LinearStep&) = delete;

  [[nodiscard]] std::size_t size() const { return base_.size(); }
  [[nodiscard]] std::size_t points() const { return points_; }

  /// A central difference, which is exact for a linear scheme.
  std::vector<double> operator()(const std::vector<double>& disturbance) {
    std::vector<double> response(size());
    for (const double amplitude : {probe_size * rest_.scale, -probe_size * rest_.scale}) {
      std::size_t k = 0;
      for (const std::span<double> level : stepper_->state()) {
        for (double& value : level) {
          value = base_[k] + amplitude * disturbance[k];
          ++k;
        }
      }
      stepper_->advance(settled_step, 1);
      k = 0;
      for (const std::span<double> level : stepper_->state()) {
        for (const double value : level) {
          response[k] += (value - base_[k]) / (2 * amplitude);
          ++k;
        }
      }
    }
    return response;
  }

 private:
  RestState rest_;
  Resolution resolution_;
  std::unique_ptr<Stepper> stepper_;
  std::vector<double> base_;
  std::size_t points_ = 0;
};

}  // namespace

analysis::Matrix step_matrix(const ChosenScheme& chosen, const RestState& rest,
                             const Resolution& grid, double dt) {
  LinearStep step(chosen, rest, grid, dt);
  analysis::Matrix matrix(step.size());
  for (std::size_t column = 0; column < step.size(); ++column) {
    std::vector<double> unit(step.size());
    unit[column] = 1;
    const std::vector<double> response = step(unit);
    for (std::size_t row = 0; row < step.size(); ++row) matrix(row, column) = response[row];
  }
  return matrix;
}

std::vector<analysis::Complex> measured_factors(const ChosenScheme& chosen, const RestState& rest,
                                                const Resolution& grid, double dt,
                                                const analysis::Angles& theta) {
  LinearStep step(chosen, rest, grid, dt);
  const std::size_t points = step.points();
  std::vector<analysis::Complex> mode(points);
  for (std::size_t k = 0; k < points; ++k) {
    const std::size_t row = k / grid.n;
    mode[k] = std::polar(
        1.0, theta[0] * static_cast<double>(k % grid.n) + theta[1] * static_cast<double>(row));
  }
  // The mode goes into each level and unknown in turn, and is read back from all of them.
  analysis::Matrix amplification(step.size() / points);
  for (std::size_t from = 0; from < amplification.size(); ++from) {
    for (const analysis::Complex part : {analysis::Complex(1, 0), analysis::Complex(0, 1)}) {
      std::vector<double> disturbance(step.size());
      for (std::size_t k = 0; k < points; ++k)
        disturbance[from * points + k] = (mode[k] / part).real();
      const std::vector<double> response = step(disturbance);
      for (std::size_t k = 0; k < response.size(); ++k) {
        amplification(k / points, from) +=
            part * response[k] * std::conj(mode[k % points]) / static_cast<double>(points);
      }
    }
  }
  return eigenvalues(amplification);
}

bool eigenvalues_within_circle(const analysis::Matrix& step) {
  // Rounding moves a double eigenvalue on the circle by the square root of itself.
  constexpr double rounding = 1e-6;
  return analysis::largest_modulus(eigenvalues(step)) <= 1 + rounding;
}

double largest_power(const analysis::Matrix& step) {
  constexpr int doublings = 10;
  analysis::Matrix power = step;
  double largest = max_norm(power);
  for (int k = 0; k < doublings && std::isfinite(largest); ++k) {
    power = power * power;
    const double norm = max_norm(power);
    largest = std::isnan(norm) ? HUGE_VAL : std::max(largest, norm);
  }
  return largest;
}

}  // namespace fdverify
