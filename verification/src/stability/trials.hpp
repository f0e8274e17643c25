#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "case/case.hpp"
#include "stability/step_rate.hpp"

namespace fdverify {

/// How large a trial run is. Where the final time is fixed, the steps follow from n and the number.
struct TrialSize {
  std::size_t n = 0;
  std::size_t steps = 0;
};

struct Trial {
  enum class Outcome : std::uint8_t { crashed, timed_out, too_large, grew, bounded };
  Outcome outcome = Outcome::crashed;
  double number = 0;  ///< as run, after rounding to whole steps
  TrialSize size{};
  std::string message{};
};

/// Runs of a solver that tell whether it is stable at a number. Instability shows only once it has
/// had time to grow, so runs of finite length put the limit too high, by about 1/length.
class Trials {
 public:
  virtual ~Trials() = default;
  /// The size of the shortest useful run at this number.
  [[nodiscard]] virtual TrialSize first_size(double number) const = 0;
  /// A run `lengthening()` times as long.
  [[nodiscard]] virtual TrialSize longer(TrialSize size) const = 0;
  [[nodiscard]] virtual double lengthening() const = 0;
  /// The largest number worth trying.
  [[nodiscard]] virtual double reach() const = 0;
  virtual Trial run(double number, TrialSize size) = 0;
  /// Whether the runs so far showed that the solver's answer depends on the step it is given.
  [[nodiscard]] virtual bool follows_dt() { return true; }
};

/// A solver that reads its problem and streams its frames gets noise on a state of rest, for as
/// long as needed. Any other solves its own problem, on finer grids for more steps.
std::unique_ptr<Trials> make_trials(const Case& study, const StepRate& rate,
                                    const Resolution& resolution);

}  // namespace fdverify
