#pragma once

#include <string>
#include <vector>

#include "figure.hpp"
#include "folder.hpp"
#include "page.hpp"
#include "results/json.hpp"

namespace fdverify {

/// Draws each case's plots into plots/NAME and each group's into comparisons/GROUP, and returns
/// them for the page, with a note if any are missing. The page shows SVG, so that is always drawn.
reports::PageExtras draw_pictures(const Results& results,
                                  const std::vector<std::vector<reports::Figure>>& figures,
                                  const std::string& format, reports::OutputFolder& folder);

}  // namespace fdverify
