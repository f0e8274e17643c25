#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/linear_scheme.hpp"

namespace fdverify::analysis {

/// An order is absent if no error of that kind appears.
struct Orders {
  std::optional<double> time{};
  std::optional<double> space{};

  bool operator==(const Orders&) const = default;
};

struct Accuracy {
  /// Whether the truncation error vanishes as h and dt do at a fixed number.
  bool consistent = false;
  /// If it does not: what the formula tends to. Zero if it lacks the equation's leading derivative.
  Polynomial limit{};
  /// Monomials such as dt/h that must vanish too.
  std::vector<Polynomial> conditions{};

  Orders orders{};
  /// If the formula has a source and that changes them; for a steady one, those without a source.
  std::optional<Orders> other_orders{};
  Polynomial truncation{};  ///< leading terms, with derivatives in time replaced by the equation
  Polynomial cancelled{};   ///< terms of a lower order that vanish on the equation's solutions
  Polynomial modified{};    ///< what the modified equation adds to the right-hand side
};

/// By Taylor series in exact arithmetic. Throws NeedsValues if the parameters cannot stay symbols.
Accuracy accuracy_of(const LinearScheme& scheme);

}  // namespace fdverify::analysis
