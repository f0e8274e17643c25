#pragma once

#include <string>
#include <string_view>

namespace fdverify::reports {

/// gnuplot's SVG without its repeated attributes, empty groups and unused definitions. It draws
/// the same, in about a third of the bytes.
std::string compact_svg(std::string_view svg);

/// A relative path as an address.
std::string url_of(std::string_view path);

/// SVG path data of the form "Mx,y Lx,y ...", without the points that lie within a tenth of a pixel
/// of the line through their neighbours, and in relative steps. Any other form is returned as it
/// is.
std::string compact_path(std::string_view data);

}  // namespace fdverify::reports
