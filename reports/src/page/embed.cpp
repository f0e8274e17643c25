#include "page/embed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>
#include <vector>

#include "page.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

/// Set once on the root element instead.
constexpr std::string_view shared_attributes = " font-family='sans-serif' font-size='14'";

constexpr std::array<std::pair<std::string_view, std::string_view>, 12> shorter_forms{{
    {" stroke-linecap='butt'", ""},
    {" stroke-linejoin='miter'", ""},
    {" stroke-width='1.00'", ""},
    {" font-family='sans-serif'", ""},
    {" font-size='14.00'", ""},
    {" class='gridline'", ""},
    {" color='black' stroke='currentColor'", " stroke='black'"},
    {"rgb(230, 230, 230)", "#e6e6e6"},
    {"( ", "("},
    {", ", ","},
    {".00,", ","},
    {" >", ">"},
}};

std::string compact_tag(std::string_view tag) {
  std::string compact;
  for (const char c : tag) {
    const bool space = c == ' ' || c == '\n' || c == '\t';
    if (!space || compact.back() != ' ') compact += space ? ' ' : c == '"' ? '\'' : c;
  }
  if (compact.starts_with("<image")) return compact;
  for (const auto& [longer, shorter] : shorter_forms) {
    if (compact.find(longer) != std::string::npos) compact = replace_all(compact, longer, shorter);
  }
  if (const std::size_t at = compact.find(" d='"); at != std::string::npos) {
    const std::size_t size = compact.find('\'', at + 4) - at - 4;
    // Markers are drawn at unit size and then enlarged, so they keep every digit.
    if (!compact.starts_with("<path id")) {
      compact.replace(at + 4, size, compact_path(compact.substr(at + 4, size)));
    }
  }
  if (compact.starts_with("<svg")) compact.insert(compact.size() - 1, shared_attributes);
  return compact;
}

/// Drops each marker that nothing refers to. One may refer only to an earlier one.
void drop_unused_markers(std::vector<std::string>& parts) {
  constexpr std::string_view id = " id='gp";
  for (std::size_t i = parts.size(); i-- > 0;) {
    const std::size_t at = parts[i].find(id);
    if (at == std::string::npos || !parts[i].ends_with("/>")) continue;
    const std::size_t start = at + id.size();
    const std::string reference =
        "#gp" + parts[i].substr(start, parts[i].find('\'', start) + 1 - start);
    if (std::ranges::none_of(parts, [&](const std::string& part) {
          return part.starts_with("<use") && part.find(reference) != std::string::npos;
        })) {
      parts[i].clear();
    }
  }
}

std::string percent_encoded(std::string_view text, std::string_view kept_marks) {
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte < 0x80 && std::isalnum(byte) != 0) || kept_marks.find(c) != std::string_view::npos) {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", byte);
    }
  }
  return encoded;
}

}  // namespace

std::string compact_svg(std::string_view svg) {
  std::vector<std::string> parts;   // tags, and the text between them
  std::vector<std::string> groups;  // that are open
  std::string closed;
  // Leaves out an empty group, and joins a group to its twin just before it.
  const auto add_tag = [&](const std::string& tag) {
    if (tag.starts_with("<g")) {
      groups.push_back(tag);
      if (parts.back() == "</g>" && tag == std::exchange(closed, "")) return parts.pop_back();
    } else if (tag == "</g>" && !groups.empty()) {
      const bool empty = parts.back() == groups.back();
      closed = empty ? "" : groups.back();
      groups.pop_back();
      if (empty) return parts.pop_back();
    }
    parts.push_back(tag);
  };
  std::string skipped_until;
  for (std::size_t open = svg.find("<svg"); open != std::string_view::npos;) {
    const std::size_t close = svg.find('>', open);
    if (close == std::string_view::npos) break;
    const std::string tag = compact_tag(svg.substr(open, close + 1 - open));
    open = svg.find('<', close);
    const std::string_view text = svg.substr(close + 1, std::min(open, svg.size()) - close - 1);

    for (const std::string_view unseen : {"title", "desc", "filter"}) {
      if (tag.substr(1).starts_with(unseen)) skipped_until = fmt::format("</{}>", unseen);
    }
    if (!skipped_until.empty()) {
      if (tag == skipped_until) skipped_until.clear();
    } else {
      add_tag(tag);
      if (text.find_first_not_of(" \t\n") != std::string_view::npos) parts.emplace_back(text);
    }
  }
  drop_unused_markers(parts);
  std::string compact;
  for (const std::string& part : parts) compact += part;
  return compact;
}

// An address for an <img>, in which no script can run and no id can clash.
std::string embedded_url(const std::string& svg) {
  return "data:image/svg+xml," + percent_encoded(compact_svg(svg), " '(),-./:;=_+*");
}

std::string url_of(std::string_view path) { return percent_encoded(path, "/-._"); }

}  // namespace fdverify::reports
