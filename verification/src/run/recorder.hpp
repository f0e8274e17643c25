#pragma once

#include <functional>

#include "run/run.hpp"

namespace fdverify {

struct RecordOptions {
  bool properties = false;  ///< bounds, total variation and conservation, if the case expects them
  bool pictures = false;
  std::function<void(double)> progress{};
};

/// Runs the solver once, asking only for the frames that are needed. Throws InputError if the
/// solver refuses the problem or the exact solution is not finite; any other exception is a crash.
Run record_run(const Case& study, const Scales& scales, const Resolution& resolution,
               const RecordOptions& options);

}  // namespace fdverify
