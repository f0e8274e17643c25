#pragma once

#include <optional>
#include <string>

namespace fdverify {

/// What a [quantities.NAME] table expects of a number that the solver yields.
struct QuantityExpectation {
  std::string name{};
  std::optional<double> exact{};  ///< absent for self-convergence
  std::optional<double> order{};  ///< without one, any settled order above 0 passes
  bool at_least = false;
  std::optional<double> tolerance{};
  double floor = 0;
};

}  // namespace fdverify
