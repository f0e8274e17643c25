#pragma once

#include "plots.hpp"
#include "present/stills.hpp"

namespace fdverify {

/// The figures of a study that has a run to show. In 1D `history` holds stills of that run.
std::vector<reports::Figure> study_figures(const Case& spec, const RunsToShow& shown,
                                           const std::vector<Still>& history);

/// For each unknown: the solution and its error and, in 1D, its profiles at several times and its
/// x-t map. In a system their names end in the unknown's.
std::vector<reports::PlotJob> solve_plots(const Case& spec, const Recording& run,
                                          const std::string& format);

/// A GIF for each unknown. None if the run has fewer than two stills.
std::vector<reports::PlotJob> solve_animations(const Case& spec, const Recording& run);

}  // namespace fdverify
