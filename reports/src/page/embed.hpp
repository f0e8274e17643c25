#pragma once

#include <string>
#include <string_view>

namespace fdverify::reports {

/// gnuplot's SVG without its repeated attributes, empty groups and unused definitions. It draws
/// the same, in about a third of the bytes.
std::string compact_svg(std::string_view svg);

/// The SVG as an address for an <img>, in which no script can run and no id can clash.
std::string svg_data_url(std::string_view svg);

/// A relative path as an address.
std::string url_of(std::string_view path);

}  // namespace fdverify::reports
