#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/cause.hpp"

namespace fdverify {

/// Relative. Runs of a few thousand steps place a limit to a few tenths of a per cent.
inline constexpr double limit_tolerance = 0.01;

struct StabilityExpectation {
  /// The stable Courant or diffusion numbers, if there are any. The upper end may be infinite.
  std::optional<Interval> stable{};
  double tolerance = limit_tolerance;
};

struct AwayFromFront {
  double distance = 0;
  std::optional<double> max_error{};
  std::optional<double> order{};
};

/// The [expect] table.
struct Expectation {
  std::optional<double> order{};
  /// For each unknown, if they have orders of their own; `order` is then the lowest.
  std::vector<double> orders{};
  bool at_least = false;
  std::optional<double> tolerance{};
  std::optional<double> space_order{};
  std::optional<double> time_order{};
  bool exact = false;
  std::optional<double> max_error{};
  bool stable = false;
  std::optional<StabilityExpectation> stability_limit{};
  std::optional<Interval> bounds{};
  std::vector<Expr> densities{};  ///< whose integrals are conserved
  bool total_variation = false;
  std::optional<Expr> shock_position{};  ///< in t
  std::optional<AwayFromFront> away_from_front{};
  std::optional<CauseKind> cause{};

  std::string norm = "max";
  bool every_step = false;
  std::vector<double> times{};  ///< increasing; empty for the final time
  double floor = 0;
  std::vector<std::size_t> unknowns{};  ///< those that are judged
  std::vector<UpTo> up_to{};            ///< for each unknown; empty if none has any freedom

  [[nodiscard]] UpTo freedom_of(std::size_t k) const {
    return up_to.empty() ? UpTo::nothing : up_to[k];
  }

  /// False if the stability limit is all that is expected.
  [[nodiscard]] bool needs_levels() const;
};

/// x, y, z as far as the problem has them, t, and then each unknown: what a density may hold.
std::vector<Expr> density_inputs(const Problem& problem);

}  // namespace fdverify
