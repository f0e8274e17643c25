#pragma once

#include <optional>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "run/run.hpp"

namespace fdverify {

/// Compares frames on a run's points with the exact solution, and keeps the errors in the run.
class ErrorMeter {
 public:
  ErrorMeter(const Case& spec, Run& run);

  /// Raises the run's errors to this frame's. Returns the frame's largest magnitude.
  double measure(const Frame& frame, double t);

  /// Sets the run's final error, and raises each size to that of the exact solution then. Throws
  /// InputError if the exact solution was ever not finite.
  void finish(std::vector<double>& sizes);

 private:
  /// An exact solution shape(x)*amplitude(t), laid out for comparing with every time level.
  struct SeparableExact {
    kernels::AlignedVector shape;
    TimeTable amplitude;
  };

  struct Unknown {
    std::shared_ptr<const kernels::AlignedVector> weights{};
    std::optional<GridFunction> exact{};  ///< absent for averages
    std::optional<SeparableExact> separable{};
  };

  std::span<double> exact_values(std::size_t k) { return run_.layout.part(exact_values_, k); }
  void measure_elements(std::size_t k, std::span<const double> values, double t);
  void evaluate_exact(std::size_t k, double t);
  void measure_away(const Frame& frame, double t);

  const Case& spec_;
  Run& run_;
  std::vector<Unknown> unknowns_;
  Field exact_values_;
  double bad_time_ = not_measured;
  bool evaluated_last_ = false;
};

}  // namespace fdverify
