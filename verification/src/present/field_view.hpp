#pragma once

#include "present/stills.hpp"

// One unknown of a run as a picture shows it: on the run's own cells where it has some, and blank
// outside the domain.

namespace fdverify {

ThinnedField solution_view(const Case& spec, const Run& run, std::size_t unknown);

/// For elements with an exact solution, it is the interpolant's error.
ThinnedField error_view(const Case& spec, const Run& run, std::size_t unknown);

}  // namespace fdverify
