#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fdverify/method.hpp"

namespace fdverify {

/// A scheme at work on one problem and resolution. It starts at step 0.
class Stepper {
 public:
  virtual ~Stepper() = default;
  /// Goes from step `from` to step `from + count`.
  virtual void advance(std::size_t from, std::size_t count) = 0;
  /// All that the next step depends on, newest level first, each laid out as Frame::values. A
  /// caller may overwrite it and advance from a step past the start-up. Valid until `advance`.
  virtual std::vector<std::span<double>> state() = 0;
  /// The newest level, without allocating.
  [[nodiscard]] virtual std::span<const double> values() const = 0;
  /// Why the values are NaN, if the scheme gave up on a step.
  [[nodiscard]] virtual std::string failure() const { return {}; }
};

/// Stable for lowest <= number <= highest.
struct StabilityClaim {
  std::string number{};  ///< "courant" or "r"; empty if there is no claim
  double lowest = 0;
  double highest = std::numeric_limits<double>::infinity();  ///< 0 for never
  bool highest_included = true;
};

/// A further key of [method].
struct SchemeOption {
  std::string key{};
  std::vector<std::string> choices{};  ///< empty for a number
  std::string fallback{};
  std::string summary{};
};

/// What a scheme declares about itself. Tests measure each claim for every registered scheme.
struct Scheme {
  std::string name{};
  std::string family{};  ///< "heat", "advection", ...: a name is unique within its family
  std::string summary{};
  std::vector<std::string> aliases{};
  /// The linear constant-coefficient equation that `formula` discretises: "u_t = a*u_xx".
  std::string model{};
  /// In the syntax of parse_formula; it may use numeric options by their keys. Empty if the scheme
  /// is no single formula.
  std::string formula{};
  bool frozen = false;  ///< model and formula describe a nonlinear scheme by frozen coefficients
  int time_order = 0;   ///< 0 when steady
  int space_order = 0;
  StabilityClaim stability{};
  std::vector<SchemeOption> options{};

  /// Why it cannot solve the problem, naming the term ("it has no term like u_xxx"), or nothing.
  std::function<std::optional<std::string>(const Problem&)> objection{};

  // One of these two. The method holds every option, with fallbacks filled in, and the values
  // stand at grid_points(problem, resolution). The arguments outlive the stepper.
  std::function<std::unique_ptr<Stepper>(const Problem&, const Resolution&, const Method&)> start{};
  std::function<std::vector<double>(const Problem&, const Resolution&, const Method&)> steady{};
};

}  // namespace fdverify
