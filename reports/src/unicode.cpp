#include "unicode.hpp"

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <iterator>

namespace fdverify::reports {
namespace {

namespace utf = boost::locale::utf;

constexpr char32_t replacement_character = 0xFFFD;

constexpr bool within(char32_t c, char32_t first, char32_t last) { return first <= c && c <= last; }

/// Controls, the overrides of writing direction, and the two code points that XML forbids.
bool is_unprintable(char32_t c) {
  return (c < 0x20 && c != '\n' && c != '\t') || within(c, 0x7F, 0x9F) ||
         within(c, 0x2028, 0x202E) || within(c, 0x2066, 0x2069) || within(c, 0xFFFE, 0xFFFF);
}

std::size_t columns_of(char32_t c) {
  if (within(c, 0x300, 0x36F) || within(c, 0x200B, 0x200F) || within(c, 0xFE00, 0xFE0F)) return 0;
  const bool wide = within(c, 0x1100, 0x115F) || within(c, 0x2E80, 0xA4CF) ||
                    within(c, 0xAC00, 0xD7A3) || within(c, 0xF900, 0xFAFF) ||
                    within(c, 0xFE30, 0xFE6F) || within(c, 0xFF00, 0xFF60) ||
                    within(c, 0x1F300, 0x1FAFF) || within(c, 0x20000, 0x3FFFD);
  return wide ? 2 : 1;
}

/// How many of the first code points fit in the width.
std::size_t fitting(std::u32string_view text, std::size_t width) {
  std::size_t count = 0;
  for (std::size_t used = 0; count < text.size(); ++count) {
    used += columns_of(text[count]);
    if (used > width) break;
  }
  return count;
}

}  // namespace

std::u32string decode_utf8(std::string_view text) {
  std::u32string decoded;
  for (auto at = text.begin(); at != text.end();) {
    const auto start = at;
    const utf::code_point c = utf::utf_traits<char>::decode(at, text.end());
    const bool broken = c == utf::illegal || c == utf::incomplete;
    if (broken) at = start + 1;
    decoded += broken ? replacement_character : static_cast<char32_t>(c);
  }
  return decoded;
}

std::string encode_utf8(std::u32string_view text) {
  std::string encoded;
  for (const char32_t c : text) utf::utf_traits<char>::encode(c, std::back_inserter(encoded));
  return encoded;
}

std::string printable(std::string_view text) {
  std::u32string decoded = decode_utf8(text);
  std::erase(decoded, U'\r');
  std::ranges::replace_if(decoded, is_unprintable, replacement_character);
  return encode_utf8(decoded);
}

std::string one_line(std::string_view text) {
  std::string line = printable(text);
  std::ranges::replace_if(line, [](char c) { return c == '\n' || c == '\t'; }, ' ');
  return line;
}

std::vector<std::string> lines_of(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    lines.push_back(printable(text.substr(0, end)));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for (const char32_t c : decode_utf8(text)) width += columns_of(c);
  return width;
}

bool has_wide_characters(std::string_view text) {
  const std::u32string decoded = decode_utf8(text);
  return std::ranges::any_of(decoded, [](char32_t c) { return columns_of(c) == 2; });
}

std::string clipped(std::string_view text, std::size_t width) {
  std::string line = one_line(text);
  if (display_width(line) <= width) return line;
  if (width == 0) return {};
  const std::u32string decoded = decode_utf8(line);
  return encode_utf8(decoded.substr(0, fitting(decoded, width - 1))) + "…";
}

std::vector<std::string> wrapped(std::string_view text, std::size_t width) {
  const std::u32string decoded = decode_utf8(one_line(text));
  std::vector<std::string> lines;
  for (std::u32string_view rest = decoded; !rest.empty();) {
    std::size_t end = std::max<std::size_t>(fitting(rest, width), 1);
    if (const std::size_t space = rest.rfind(' ', end);
        end < rest.size() && space != std::u32string_view::npos && space > 0) {
      end = space;
    }
    lines.push_back(encode_utf8(rest.substr(0, end)));
    rest.remove_prefix(std::min(rest.find_first_not_of(' ', end), rest.size()));
  }
  return lines;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string markup_text(std::string_view text) {
  std::string escaped = replace_all(printable(text), "&", "&amp;");
  escaped = replace_all(replace_all(escaped, "<", "&lt;"), ">", "&gt;");
  return replace_all(escaped, "\"", "&quot;");
}

}  // namespace fdverify::reports
