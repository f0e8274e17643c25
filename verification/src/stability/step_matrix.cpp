#include "stability/step_matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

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

  [[nodiscard]] Eigen::Index size() const { return std::ssize(base_); }
  [[nodiscard]] Eigen::Index points() const { return static_cast<Eigen::Index>(points_); }

  /// A central difference, which is exact for a linear scheme.
  Eigen::VectorXd operator()(const Eigen::VectorXd& disturbance) {
    const auto base = Eigen::VectorXd::Map(base_.data(), size());
    Eigen::VectorXd response = Eigen::VectorXd::Zero(size());
    for (const double amplitude : {probe_size * rest_.scale, -probe_size * rest_.scale}) {
      Eigen::VectorXd state = base + amplitude * disturbance;
      for_each_value([&](double& value, Eigen::Index k) { value = state[k]; });
      stepper_->advance(settled_step, 1);
      for_each_value([&](double value, Eigen::Index k) { state[k] = value; });
      response += (state - base) / (2 * amplitude);
    }
    return response;
  }

 private:
  void for_each_value(const auto& visit) {
    Eigen::Index k = 0;
    for (const std::span<double> level : stepper_->state()) {
      for (double& value : level) visit(value, k++);
    }
  }

  RestState rest_;
  Resolution resolution_;
  std::unique_ptr<Stepper> stepper_;
  std::vector<double> base_;
  std::size_t points_ = 0;
};

}  // namespace

Eigen::MatrixXd step_matrix(const ChosenScheme& chosen, const RestState& rest,
                            const Resolution& grid, double dt) {
  LinearStep step(chosen, rest, grid, dt);
  constexpr Eigen::Index most_rows = 700;  // each of some forty spectra then takes seconds
  if (step.size() > most_rows) {
    throw InputError(
        fmt::format("the step matrix would have {} rows at n = {}, past the limit of {}",
                    step.size(), grid.n, most_rows),
        {.hint = "give a smaller --n"});
  }
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(step.size(), step.size());
  for (auto column : matrix.colwise()) column = step(column);
  return matrix;
}

std::vector<analysis::Complex> measured_factors(const ChosenScheme& chosen, const RestState& rest,
                                                const Resolution& grid, double dt,
                                                const analysis::Angles& theta) {
  LinearStep step(chosen, rest, grid, dt);
  const Eigen::Index points = step.points();
  Eigen::VectorXcd mode(points);
  for (Eigen::Index k = 0; k < points; ++k) {
    const auto node = std::div(k, static_cast<Eigen::Index>(grid.n));
    mode[k] = std::polar(
        1.0, theta[0] * static_cast<double>(node.rem) + theta[1] * static_cast<double>(node.quot));
  }
  // The mode goes into each level and unknown in turn, and is read back from all of them.
  const Eigen::Index fields = step.size() / points;
  analysis::Matrix amplification = analysis::Matrix::Zero(fields, fields);
  for (Eigen::Index from = 0; from < fields; ++from) {
    for (const analysis::Complex part : {analysis::Complex(1, 0), analysis::Complex(0, 1)}) {
      Eigen::VectorXd disturbance = Eigen::VectorXd::Zero(step.size());
      disturbance.segment(from * points, points) = (mode * std::conj(part)).real();
      const Eigen::VectorXd response = step(disturbance);
      for (Eigen::Index k = 0; k < response.size(); ++k) {
        amplification(k / points, from) +=
            part * response[k] * std::conj(mode[k % points]) / static_cast<double>(points);
      }
    }
  }
  return analysis::eigenvalues(amplification);
}

double spectral_radius(const Eigen::MatrixXd& step) {
  return analysis::largest_modulus(analysis::eigenvalues(step.cast<analysis::Complex>()));
}

bool eigenvalues_within_circle(const Eigen::MatrixXd& step) {
  // Rounding moves a double eigenvalue on the circle by the square root of itself.
  constexpr double rounding = 1e-6;
  return spectral_radius(step) <= 1 + rounding;
}

double largest_power(Eigen::MatrixXd power) {
  constexpr int doublings = 10;
  double largest = 0;
  for (int k = 0; k <= doublings; ++k) {
    if (k > 0) power = power.lazyProduct(power).eval();
    if (!power.allFinite()) return HUGE_VAL;
    largest = std::max(largest, power.cwiseAbs().rowwise().sum().maxCoeff());
  }
  return largest;
}

}  // namespace fdverify
