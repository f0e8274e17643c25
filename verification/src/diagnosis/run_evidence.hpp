#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fdverify/result.hpp"
#include "fdverify/solver.hpp"
#include "model/lazy.hpp"

namespace fdverify {

/// What there is to say of an instability in one run.
struct GrowthSite {
  std::string level{};                 ///< "n = 40"
  double wavelength = not_measured;    ///< of what grows, in cells
  std::optional<std::string> bound{};  ///< the scheme's bound, if the run's step breaks it
  bool has_space = true;
};

/// One run, sound or not.
struct RunFacts {
  std::string level{};
  RunStatus status = RunStatus::finished;
  std::string message{};  ///< why it did not finish
  double t = 0;           ///< that it reached
  double dt = 0;
  double true_size = 0;  ///< of the exact solution, or else of the data
  double peak = 0;       ///< the largest |u| at any time; NaN if any value was
  double last_peak = 0;  ///< the same in the last frame
  double largest_finite = 0;
  std::size_t points = 0;
  std::size_t values = 0;
  std::size_t non_finite = 0;
  std::string first_non_finite{};  ///< "x = 0.5"
  Lazy<GrowthSite> site{};
  /// A gentler run that stays finite: of very few steps, of short ones, or on a coarser grid.
  Lazy<std::optional<std::string>> finite_trial{};
  bool same_points = false;  ///< as the run before
  /// Whether it has the very values of the run before, and is not exact.
  Lazy<bool> repeats{};
  /// Where the domain is the mesh: how it differs from that of the run before, if it does.
  Lazy<std::optional<std::string>> other_domain{};

  [[nodiscard]] bool finished() const { return status == RunStatus::finished; }
};

/// What shows whether a ladder is worth judging at all.
struct RunEvidence {
  std::vector<RunFacts> runs{};  ///< coarsest first
  std::optional<Interval> time{};
  bool has_exact = false;
  bool refines_dt_alone = false;
  bool every_level_counts = false;  ///< a coarse level may not run wild either
};

}  // namespace fdverify
