#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "fdverify/result.hpp"
#include "field/layout.hpp"
#include "model/case.hpp"
#include "run/monitor.hpp"
#include "run/round_off.hpp"

namespace fdverify {

class Region;

struct Snapshot {
  double t = 0;
  Field values{};  ///< as the run's layout says
};

/// What is kept of one run of the solver: a few fields, whatever the number of steps.
struct Run {
  Resolution resolution{};
  RunSummary summary{};
  double seconds = 0;
  double peak = 0;  ///< the largest |u| seen; NaN if any value was

  Layout layout{};    ///< empty if no frame came
  Points points{};    ///< of the first unknown that is present
  double volume = 0;  ///< of the domain, with the measure
  double t = 0;       ///< of the last frame, as the solver gave it
  Field values{};     ///< the last frame
  Field error{};      ///< at the final time, if the run got there and the exact solution is known

  std::vector<Snapshot> moments{};    ///< at the times of expect.when
  std::vector<Errors> errors{};       ///< for each unknown, the largest over those times
  std::vector<RoundOff> round_off{};  ///< for each unknown
  Errors away{};  ///< the errors further from the front than expect.away_from_front says
  MonitoredProperties watched{};

  [[nodiscard]] bool finished() const { return summary.status == RunStatus::finished; }
  /// Each unknown may have points of its own.
  [[nodiscard]] const Points& points_of(std::size_t unknown) const {
    return layout.unknowns.empty() ? points : layout[unknown].points;
  }
  [[nodiscard]] std::span<const double> part(const Field& field, std::size_t unknown) const {
    return layout.unknowns.empty() ? std::span<const double>() : layout.part(field, unknown);
  }
  void lay_out(Layout given) {
    layout = std::move(given);
    points = layout.first().points;
  }
};

using Runs = std::vector<std::shared_ptr<const Run>>;

/// What the figures of a study should show.
struct RunsToShow {
  std::shared_ptr<const Run> run{};  ///< whose solution is drawn; null for no figures
  Runs errors{};                     ///< coarsest first; may be empty
  std::size_t unknown = 0;           ///< whose error is drawn, and in 2D and 3D whose solution
  bool error = false;                ///< on a line, the error on the finest levels too
  bool history = false;              ///< on a line, the solution over x and t too
};

/// "n = 40", or "n = 40 with 16 steps" where the steps tell the levels apart.
std::string name_of(const Case& spec, const Run& run);

/// The domain, as far as this unknown's run shows it.
Region region_of(const Case& spec, const Run& run, std::size_t unknown);

/// The spacing of one of these runs: that of its mesh if n only roughly describes the meshes, and
/// else its resolution's.
double spacing_of(const Runs& runs, std::size_t level);

/// The error in the norm of that name.
double in_norm(const Errors& errors, const std::string& norm);

/// The errors of these unknowns taken as one vector.
Errors combined(const std::vector<Errors>& errors, std::span<const std::size_t> unknowns);

/// Raises each norm to the other's. NaN, once met, stays.
void raise(Errors& worst, const Errors& other);

/// The final time, or 0 for a steady problem.
inline double final_time(const Problem& problem) { return problem.time ? problem.time->hi : 0; }

}  // namespace fdverify
