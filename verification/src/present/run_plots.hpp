#pragma once

#include <string>
#include <vector>

#include "plots.hpp"
#include "present/recording.hpp"

namespace fdverify {

/// For each unknown: the solution and its error and, in 1D, its profiles at several times and its
/// x-t map. In a system their names end in the unknown's.
std::vector<reports::PlotJob> run_plots(const Case& study, const Recording& run,
                                        const std::string& format);

/// A GIF for each unknown. None if the run has fewer than two stills.
std::vector<reports::PlotJob> run_animations(const Case& study, const Recording& run);

}  // namespace fdverify
