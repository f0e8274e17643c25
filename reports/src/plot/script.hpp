#pragma once

#include <optional>
#include <string>
#include <string_view>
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

/// A gnuplot expression whose value is exactly these bytes, and which runs nothing.
std::string gnuplot_string(std::string_view text);

/// The same for text to be drawn, cut to at most `lines` lines of this width.
std::string gnuplot_label(std::string_view text, std::size_t width, std::size_t lines = 1);

}  // namespace fdverify::reports
