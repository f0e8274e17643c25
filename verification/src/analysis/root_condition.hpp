#pragma once

#include <array>
#include <vector>

#include "analysis/mode_search.hpp"

namespace fdverify::analysis {

/// Whether every amplification factor of an update lies in the closed unit disc.
///
/// The Schur-Cohn recursion turns that into polynomials in tan(theta/2), h and dt that must not be
/// negative. They are formed exactly, so a growth of 1e-40 a step is as plain as one of 2.
/// One thread at a time may use it.
class RootCondition {
 public:
  /// The update holds h, dt and the shifts, and no parameter.
  explicit RootCondition(const Polynomial& update);

  [[nodiscard]] bool holds(double h, double dt) const;
  /// False for an update so large that its roots are computed in floating point instead.
  [[nodiscard]] bool is_exact() const { return exact_; }
  /// The modes that come nearest to breaking it, where roots may meet on the unit circle.
  [[nodiscard]] std::vector<Angles> critical_modes(double h, double dt) const;
  /// What it asks of h and dt for the longest and for the shortest waves: each must not be
  /// negative. In one dimension only.
  [[nodiscard]] const std::vector<Polynomial>& end_conditions() const { return ends_; }

  /// One term of a condition. `size` is what its rounding error is proportional to.
  struct ConditionTerm {
    double h_power = 0;
    double dt_power = 0;
    std::array<std::size_t, 2> tangent_power{};
    double value = 0;
    double size = 0;
  };

 private:
  Polynomial update_;
  bool exact_ = true;
  bool never_holds_ = false;
  std::vector<std::vector<ConditionTerm>> conditions_;
  std::vector<Polynomial> ends_;
  mutable std::map<std::size_t, std::optional<ModePoint>> last_negative_;  // for each condition
};

}  // namespace fdverify::analysis
