#pragma once

#include <string>
#include <string_view>

namespace fdverify::reports {

/// SVG path data of the form "Mx,y Lx,y ...", without the points that lie within a tenth of a pixel
/// of the line through their neighbours, and in relative steps. Any other form is returned as it
/// is.
std::string compact_path(std::string_view data);

}  // namespace fdverify::reports
