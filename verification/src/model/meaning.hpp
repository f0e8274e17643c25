#pragma once

#include <cstdint>
#include <optional>

#include "fdverify/expression.hpp"

namespace fdverify {

/// What a solver's numbers stand for.
enum class ValueKind : std::uint8_t { points, averages, elements };

/// What a problem leaves free in an unknown, which is fitted before the error is taken.
enum class UpTo : std::uint8_t { nothing, constant, scale };

/// The part of the problem's box that the solver covers.
struct Domain {
  std::optional<Expr> inequality{};  ///< positive inside
  bool is_mesh = false;              ///< whatever the solver's cells cover

  [[nodiscard]] bool is_box() const { return !inequality && !is_mesh; }
};

/// How to take a solver's output.
struct Meaning {
  ValueKind values = ValueKind::points;
  Domain domain{};
};

}  // namespace fdverify
