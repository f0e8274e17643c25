#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "fdverify/internal/text.hpp"

// Small text helpers that, unlike those of <cctype>, ignore the locale.

namespace fdverify {

inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_space(char c) { return c == ' ' || c == '\t'; }
inline bool is_one_of(char c, std::string_view set) { return set.find(c) != set.npos; }
inline bool has_text(std::string_view text, std::string_view part) {
  return text.find(part) != text.npos;
}

inline std::string_view without_margins(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// Takes the first line off the text.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

using Replacements = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// One pass from the left; at each place the first pattern that matches is replaced.
inline std::string with_replaced(std::string_view text, Replacements replacements) {
  std::string result;
  while (!text.empty()) {
    std::pair<std::string_view, std::string_view> found{text.substr(0, 1), text.substr(0, 1)};
    for (const auto& replacement : replacements) {
      if (!text.starts_with(replacement.first)) continue;
      found = replacement;
      break;
    }
    result += found.second;
    text.remove_prefix(found.first.size());
  }
  return result;
}

}  // namespace fdverify
