#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/rule.hpp"

namespace fdverify {

enum class CheckKind : std::uint8_t {
  run,
  stable,
  order,
  space_order,
  time_order,
  quantity,
  consistency,
  exact,
  max_error,
  bounds,
  conservation,
  total_variation,
  shock_position,
  away_from_front,
  stability_limit,
  complete,
  baseline,
  cause,
};

/// As results spell it.
const char* check_name(CheckKind kind);

struct AssessedCheck {
  CheckKind kind{};
  Assessment assessment{};
};

/// A check that is a single rule, of the same name.
AssessedCheck simple_check(CheckKind kind, Verdict verdict, std::string message,
                           std::vector<Explanation> causes = {});

/// Gives a result its checks, causes and trace, and the worst of the checks' verdicts. With no
/// check there is no pass. An expected cause must be found, and excuses the checks that it breaks.
void conclude(const std::vector<AssessedCheck>& checks, std::optional<CauseKind> expected,
              CaseResult& result);

/// Adds a check to a concluded result, which it can make worse and never better.
void add_check(const AssessedCheck& check, CaseResult& result);

}  // namespace fdverify
