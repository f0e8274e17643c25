#pragma once

#include <optional>
#include <vector>

#include "run/recorder.hpp"

namespace fdverify {

/// Runs a case's solver, several resolutions at once, and no resolution twice. What it allows
/// depends on counts of work and never on the clock, so results are the same under any load.
class Runner {
 public:
  Runner(const Case& spec, const RunOptions& options);

  /// Levels of the ladder, with all that the case expects of them. Throws InputError past a limit.
  Runs levels(const std::vector<Resolution>& resolutions);
  /// Runs that an expectation needs beside the ladder. Throws InputError past a limit.
  Runs required(const std::vector<Resolution>& resolutions);
  /// Runs in search of a cause. Nothing if they would overdraw the budget for those.
  std::optional<Runs> extra(const std::vector<Resolution>& resolutions);

  /// One such run of a changed case, or null.
  std::shared_ptr<const Run> extra(const Case& changed, const Resolution& resolution);
  /// A level beyond the ladder's own, from the same budget; null if it cannot be had.
  std::shared_ptr<const Run> further(const Resolution& resolution);

  [[nodiscard]] bool within_limits(const Resolution& resolution) const;
  [[nodiscard]] double updates_done() const { return required_ + extra_; }
  [[nodiscard]] const Scales& scales() const { return scales_; }

 private:
  [[nodiscard]] std::shared_ptr<const Run> known(const Resolution& resolution) const;
  [[nodiscard]] double cost(const std::vector<Resolution>& resolutions) const;
  [[nodiscard]] bool draw_extra(const std::vector<Resolution>& resolutions);
  void charge(const std::vector<Resolution>& resolutions);
  Runs run_all(const std::vector<Resolution>& resolutions, bool on_ladder);

  const Case& spec_;
  const RunOptions& options_;
  Scales scales_;
  Runs done_;
  double required_ = 0;
  double extra_ = 0;
};

/// Whether every run reached the final time with finite values.
bool all_sound(const Runs& runs);

}  // namespace fdverify
