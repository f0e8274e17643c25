#pragma once

#include <optional>
#include <vector>

#include "fdverify/result.hpp"
#include "figure.hpp"

namespace fdverify {

/// The errors against the spacing, with a guide of the expected slope. Nothing unless two levels
/// have an error that a logarithmic axis can show.
std::optional<reports::Figure> convergence_figure(const CaseResult& result);

struct Variant {
  const CaseResult* result = nullptr;
  const reports::Figure* solution = nullptr;  ///< null if the study drew none
};

/// The variants of one file together: their convergence, their error against run time and their
/// solutions, each where two or more have something to show. Runs that blew up would flatten the
/// other curves, so they are left out and the title says so.
std::vector<reports::Figure> comparison_figures(const std::vector<Variant>& variants);

}  // namespace fdverify
