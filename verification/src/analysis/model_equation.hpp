#pragma once

#include <string>
#include <vector>

#include "analysis/linearise.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/schemes.hpp"

namespace fdverify::analysis {

/// A built-in scheme's model equation and formula, in the parameters of the user's equation.
struct ModelEquation {
  std::vector<LinearTerm> terms{};
  Formula formula{};
};

/// Matches the model's parameters to the terms; the problem gives the names that options may use.
/// Throws InputError if the scheme has no formula.
ModelEquation fitted_model(const ChosenScheme& chosen, const std::vector<LinearTerm>& terms,
                           const Problem& problem);

}  // namespace fdverify::analysis
