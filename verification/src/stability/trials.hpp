#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "model/case.hpp"
#include "stability/step_rate.hpp"

namespace fdverify {

/// How large a trial run is. Where the final time is fixed, the steps follow from n and the number.
struct TrialSize {
  std::size_t n = 0;
  std::size_t steps = 0;
};

enum class TrialOutcome : std::uint8_t { crashed, timed_out, too_large, grew, bounded };

struct Trial {
  TrialOutcome outcome = TrialOutcome::crashed;
  double number = 0;  ///< as run, after rounding to whole steps
  TrialSize size{};
  std::string message{};
};

/// Runs of a solver that tell whether it is stable at a number. Instability shows only once it has
/// had time to grow, so runs of finite length put the limit too high, by about 1/length.
class Trials {
 public:
  Trials(const Case& spec, const Resolution& resolution) : spec_(spec), map_(resolution.map) {}
  virtual ~Trials() = default;

  /// The size of the shortest useful run at this number.
  [[nodiscard]] virtual TrialSize first_size(double number) const = 0;
  /// The same for a first survey, which needs no precision.
  [[nodiscard]] virtual TrialSize survey_size(double number) const { return first_size(number); }
  /// A run `lengthening()` times as long.
  [[nodiscard]] virtual TrialSize longer(TrialSize size) const = 0;
  [[nodiscard]] virtual double lengthening() const = 0;
  /// The largest number worth trying.
  [[nodiscard]] virtual double reach() const = 0;
  virtual Trial run(double number, TrialSize size) = 0;
  /// Whether the solver's answer depends on the step it is given. Some run must have been bounded.
  [[nodiscard]] virtual bool follows_dt() { return true; }

 protected:
  [[nodiscard]] const Case& spec() const { return spec_; }
  /// The number for dt = 1, on n intervals.
  [[nodiscard]] double rate(std::size_t n) const;
  [[nodiscard]] bool too_large(TrialSize size) const;
  /// Runs the case's solver and passes on a frame every `stride` steps, and the last. The outcome
  /// is `bounded` if the run ended well.
  Trial solve(const Problem& problem, TrialSize size, std::size_t stride,
              const std::function<void(const Frame&)>& use) const;

 private:
  const Case& spec_;
  std::optional<Expr> map_;
  mutable std::map<std::size_t, double> rates_;
};

/// Noise on a state of rest, for as long as needed. The solver must read its problem and stream.
std::unique_ptr<Trials> noise_trials(const Case& spec, const StepRate& rate,
                                     const Resolution& resolution);

/// The case's own problem, in which round-off is the only disturbance.
std::unique_ptr<Trials> own_problem_trials(const Case& spec, const StepRate& rate,
                                           const Resolution& resolution);

/// The first kind where it is possible, and else the second. The case must outlive the result.
std::unique_ptr<Trials> make_trials(const Case& spec, const StepRate& rate,
                                    const Resolution& resolution);

}  // namespace fdverify
