#pragma once

#include <optional>

#include "diagnosis/defect.hpp"

namespace fdverify {

/// `final-time`, if a field of error in this run is the change that one step makes.
std::optional<Cause> off_by_a_step(const Evidence& evidence, const Run& run, const Points& points,
                                   const Field& error);

/// `final-time`, if some level's whole error is that of a step too many or too few, as when the
/// loop ends on a sum of dt.
std::optional<Cause> stray_step(const Evidence& evidence);

/// A slip of one step that leaves the order as it is, since dt is as small as the error: the value
/// on a Dirichlet wall is that of the step before or after, or the whole error in time is one step.
std::optional<Cause> step_within_order(const Evidence& evidence);

struct Resemblance {
  std::string sentence{};
  std::optional<Cause> other_time{};  ///< set if it is the solution of another time
  bool certain = false;               ///< no wrong coefficient could look the same
};

/// What an error that does not fall looks like: the exact solution at another time, moved, scaled
/// or raised. The sentence is empty if it is none of these.
Resemblance resemblance_of(const Evidence& evidence, const Defect& defect);

}  // namespace fdverify
