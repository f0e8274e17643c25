#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fdverify {

enum class CauseKind : std::uint8_t {
  space,
  time,
  boundary,
  inconsistent,
  unstable,
  non_finite,
  shock_speed,
  discontinuity,
  final_time,
  not_refined,
  pre_asymptotic,
  round_off,
  exact,
  too_high,
  crash,
  timeout,
  regression,
};

/// As case files and results spell them, in the same order.
inline constexpr std::array cause_names{
    "space",       "time",          "boundary",   "inconsistent", "unstable",       "non-finite",
    "shock-speed", "discontinuity", "final-time", "not-refined",  "pre-asymptotic", "round-off",
    "exact",       "too-high",      "crash",      "timeout",      "regression"};

inline std::string to_string(CauseKind kind) {
  return cause_names.at(static_cast<std::size_t>(kind));
}

inline std::optional<CauseKind> cause_named(std::string_view name) {
  for (std::size_t i = 0; i < cause_names.size(); ++i) {
    if (name == cause_names[i]) return static_cast<CauseKind>(i);
  }
  return std::nullopt;
}

}  // namespace fdverify
