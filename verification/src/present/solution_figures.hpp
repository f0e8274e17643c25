#pragma once

#include <vector>

#include "figure.hpp"
#include "run/run.hpp"

namespace fdverify {

struct FigureChoice {
  std::size_t unknown = 0;  ///< whose error is shown, and in 2D whose solution
  bool error = false;       ///< the error's profile on the finest levels
  bool history = false;     ///< the solution over x and t
};

/// Pictures of the solution in `shown`, and of the errors in `errors`, which may be empty.
std::vector<reports::Figure> solution_figures(const Case& study, const Run& shown,
                                              const Runs& errors, const FigureChoice& choice);

}  // namespace fdverify
