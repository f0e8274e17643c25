#pragma once

#include <optional>
#include <string>
#include <vector>

#include "figure.hpp"

namespace fdverify::reports {

struct PlotScript {
  std::string commands{};  ///< reads NAME.dat and draws NAME.FORMAT, or `picture` if that is set
  std::string data{};
};

/// Draws the frames, thinned, on common axes. Nothing if they hold no point that can be drawn.
std::optional<PlotScript> plot_script(const std::vector<Figure>& frames, const std::string& name,
                                      const std::string& format);

}  // namespace fdverify::reports
