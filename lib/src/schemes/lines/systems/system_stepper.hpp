#pragma once

#include <span>
#include <vector>

#include "fdverify/internal/schemes.hpp"
#include "grid/axis.hpp"
#include "schemes/lines/systems/linear_system.hpp"

namespace fdverify::lines {

/// Throws InputError unless the problem is a linear hyperbolic system with ends that settle it.
void check_hyperbolic_system(const Problem& problem);

/// What the explicit schemes for a LinearSystem share: the marching, and the ends.
///
/// An end node takes an upwind step of the waves that leave there, which is accurate enough for a
/// second-order scheme. The waves that enter are then given the strengths that meet the end's
/// Dirichlet values. If it has none, no wave enters: the end does not reflect.
class SystemStepper : public Stepper {
 public:
  SystemStepper(const Problem& problem, const Resolution& resolution);
  SystemStepper(const SystemStepper&) = delete;
  SystemStepper& operator=(const SystemStepper&) = delete;

  void advance(std::size_t from, std::size_t count) final;
  std::vector<std::span<double>> state() final { return {u_}; }
  [[nodiscard]] std::span<const double> values() const final { return u_; }

  struct End {
    MatrixXd leaving{};  ///< that part of A
    std::vector<std::size_t> held{};
    std::vector<Program> values{};  ///< of the held unknowns, in t
    MatrixXd response{};
  };

 protected:
  /// Adds to `next`, which starts as u, the change over the step from t.
  virtual void add_change(double t, std::span<const double> u, std::span<double> next) = 0;

  /// At each face, of each unknown: the slope between the nodes beside it, and their mean. Those
  /// beyond an end mean nothing, and only the end nodes, which are replaced, may use them.
  void face_slopes(std::span<const double> u, std::span<double> slopes) const;
  void face_means(std::span<const double> u, std::span<double> means) const;

  LinearSystem system_;
  Axis axis_;
  std::vector<double> faces_ = axis_.faces();
  std::vector<double> gaps_ = axis_.face_gaps();
  double dt_;
  MatrixField a_{system_.a, system_.size(), axis_.nodes};
  LowerOrderTerms forcing_{system_, axis_.nodes};

 private:
  void close(std::size_t side, double t, double next_t);

  Interval time_;
  std::size_t steps_;
  std::vector<double> u_;
  std::vector<double> next_ = u_;
  std::vector<End> ends_;  // none if periodic
  std::vector<double> wanted_ = std::vector<double>(system_.size());
  std::vector<double> shortfall_ = wanted_;
};

}  // namespace fdverify::lines
