#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace fdverify::reports {

/// Code points, with U+FFFD for broken UTF-8.
std::u32string decode_utf8(std::string_view text);
std::string encode_utf8(std::u32string_view text);

/// Valid UTF-8 with no control character but tab and line feed: fit for a terminal and for XML.
std::string printable(std::string_view text);

/// Printable, with spaces for tabs and line feeds.
std::string one_line(std::string_view text);

/// The printable lines, with no empty one for a final line feed.
std::vector<std::string> lines_of(std::string_view text);

/// In terminal columns: 2 for a Chinese character, 0 for a combining accent.
std::size_t display_width(std::string_view text);

/// Whether it needs a font for Chinese, Japanese or Korean.
bool has_wide_characters(std::string_view text);

/// One line of at most this many columns, ending in an ellipsis if it was cut.
std::string clipped(std::string_view text, std::size_t width);

/// Lines of at most this many columns, broken at spaces where there are any.
std::vector<std::string> wrapped(std::string_view text, std::size_t width);

std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// Text for an element or a quoted attribute of XML or HTML.
std::string markup_text(std::string_view text);

}  // namespace fdverify::reports
