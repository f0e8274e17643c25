#pragma once

#include <optional>

#include "model/case.hpp"
#include "stability/step_rate.hpp"

namespace fdverify {

/// The case's scheme, frozen where the rate was taken and on cells of the shape that they have
/// there. Nothing if it has no formula that the analysis can take.
std::optional<analysis::LinearScheme> frozen_scheme(const Case& spec, const StepRate& rate);

/// If the step breaks the scheme's bound, the nearest dt that does not, or 0 if there is none.
std::optional<double> nearest_safe_dt(const Case& spec, const Resolution& resolution);

}  // namespace fdverify
