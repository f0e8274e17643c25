#pragma once

#include <functional>

#include "model/limits.hpp"
#include "run/run.hpp"

namespace fdverify {

/// The functions may be empty. They hear only of the ladder's levels, and from any thread.
struct RunOptions {
  Limits limits{};
  std::function<void(double)> progress{};  ///< told of node updates as they are done
  /// Shown about sixty evenly spaced frames of each level, and its last.
  std::function<void(const Resolution&, const Frame&)> on_frame{};
};

/// Runs the solver once, asking only for the frames that are needed. `ladder` is null unless the
/// run is a level of the ladder, whose expected properties are monitored too. Throws InputError if
/// the solver refuses the problem or the exact solution is not finite; any other exception is a
/// crash.
Run record_run(const Case& spec, const Scales& scales, const Resolution& resolution,
               const RunOptions* ladder);

}  // namespace fdverify
