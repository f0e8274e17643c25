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
  std::string difference{};  ///< a sentence, if the model is not the user's equation
};

/// Matches the model's parameters to the terms. Throws InputError if the scheme has no formula.
ModelEquation fitted_model(const ChosenScheme& chosen, const std::vector<LinearTerm>& terms);

}  // namespace fdverify::analysis
