#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/accuracy.hpp"
#include "analysis/properties.hpp"
#include "stability/compare.hpp"

namespace fdverify::analysis {

/// What to analyse, and how far.
struct AnalysisRequest {
  SchemeRequest request{};
  Values steps{};  ///< those of h, dt, courant and r that are given
  /// If given, the step matrix is examined on the problem's domain with so many intervals.
  std::optional<std::size_t> n{};
  bool measure = false;
  std::vector<std::string> guessed{};  ///< names in a typed formula that were taken as 1
  std::vector<std::string> notes{};
};

/// The real stepper against the analysis.
struct Measurement {
  std::optional<double> factor_difference{};  ///< nothing for a limited scheme
  MeasuredLimit limit{};
  std::optional<bool> agrees{};  ///< nothing if the runs cannot decide
};

/// What the analysis finds about a scheme that steps in time.
struct StepAnalysis {
  SchemeOnGrid grid{};
  std::optional<double> h{};
  bool exact = true;  ///< whether the root condition was formed exactly
  Ranges von_neumann{};
  Ranges stable{};  ///< the same, unless a boundary lowers the limit
  std::optional<Region> region{};
  Ranges monotone{};
  std::optional<double> cfl{};

  double number = 0;  ///< at which the next two are given
  bool number_given = false;
  std::vector<ModeResponse> modes{};
  std::vector<std::vector<double>> spread{};

  std::optional<BoundaryEffect> boundary{};
  std::optional<Measurement> measurement{};

  [[nodiscard]] bool boundary_lowers_limit() const;
  /// Nothing without a spacing, or if there is no upper limit.
  [[nodiscard]] std::optional<double> largest_dt() const;
};

struct SchemeAnalysis {
  std::string method{};
  std::string equation{};
  std::string formula{};  ///< empty for a space and a time method
  Values parameters{};
  LinearScheme scheme{};
  Accuracy accuracy{};
  std::optional<StepAnalysis> step{};
  std::vector<std::string> notes{};

  /// Instability is a finding like any other. Inconsistency and a wrong prediction are failures.
  [[nodiscard]] bool failed() const {
    return !accuracy.consistent || (step && step->measurement && step->measurement->agrees != true);
  }
};

/// Throws InputError if the scheme cannot be analysed.
SchemeAnalysis analyze(const AnalysisRequest& asked);

}  // namespace fdverify::analysis
