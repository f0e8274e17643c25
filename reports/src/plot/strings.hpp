#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fdverify::reports {

/// A gnuplot expression whose value is exactly these bytes, and which runs nothing.
std::string gnuplot_string(std::string_view text);

/// The same for text to be drawn, cut to at most `lines` lines of this width.
std::string gnuplot_label(std::string_view text, std::size_t width, std::size_t lines = 1);

}  // namespace fdverify::reports
