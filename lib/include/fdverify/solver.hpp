#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <string>

#include "fdverify/grid.hpp"
#include "fdverify/problem.hpp"

namespace fdverify {

/// The solution at one time level. It is valid during the call that receives it; the points stay
/// the same through a run.
struct Frame {
  std::size_t step = 0;
  double t = 0;
  const Points* points = nullptr;
  std::span<const double> values{};  ///< unknown by unknown, each over all the points

  [[nodiscard]] std::span<const double> unknown(std::size_t index) const {
    return values.subspan(index * points->size(), points->size());
  }
};

/// Frames stream through one of these, so memory does not grow with the number of steps.
class Observer {
 public:
  virtual ~Observer() = default;
  /// The first step after this one whose frame is wanted. A solver may skip those between.
  [[nodiscard]] virtual std::size_t next_wanted(std::size_t step) const { return step + 1; }
  virtual void observe(const Frame& frame) = 0;
};

enum class RunStatus : std::uint8_t { crashed, timed_out, blew_up, finished };

/// One number that a run yields beside its field, such as an eigenvalue or a drag.
struct QuantityValue {
  double value = 0;
  double rounding = 0;  ///< absolute: half a unit of the last digit, if it was printed
};

/// How a run ended. It starts as a failure.
struct RunSummary {
  RunStatus status = RunStatus::crashed;
  std::string message{};  ///< why it did not finish
  /// The relative and absolute rounding of the values as delivered: coarser for single precision
  /// or for few printed digits.
  double relative_precision = std::numeric_limits<double>::epsilon();
  double absolute_precision = 0;
  std::map<std::string, QuantityValue> quantities{};  ///< by their names in [quantities]
};

/// The one seam between a study and whatever it studies.
class Solver {
 public:
  virtual ~Solver() = default;

  /// Delivers frames in order of time. The last one is always delivered, with step equal to
  /// resolution.steps unless the run blew up earlier. Several threads may call this at once.
  /// Throws InputError if the problem is not one that it solves.
  virtual RunSummary solve(const Problem& problem, const Resolution& resolution,
                           Observer& observer) const = 0;

  /// Whether it delivers step 0 and every wanted frame, not only the last.
  [[nodiscard]] virtual bool streams() const { return false; }
  /// Whether it takes its time step from the resolution rather than choosing its own.
  [[nodiscard]] virtual bool takes_dt() const { return true; }
  /// Whether it reads its data from the Problem, so that a changed problem changes the run.
  [[nodiscard]] virtual bool reads_problem() const { return false; }
};

}  // namespace fdverify
