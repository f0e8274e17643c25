#pragma once

#include <vector>

#include "figure.hpp"
#include "run/run.hpp"

namespace fdverify {

std::vector<reports::Figure> solution_figures(const Case& study, const RunsToShow& choice);

}  // namespace fdverify
