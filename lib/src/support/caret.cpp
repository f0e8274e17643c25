#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

}  // namespace

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::size_t character_offset(std::string_view text, std::size_t index) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (starts_character(text[i]) && index-- == 0) return i;
  }
  return text.size();
}

std::string caret_lines(std::string_view label, std::string_view text, std::size_t offset,
                        std::size_t length, std::string_view hint) {
  constexpr std::size_t reach = 70;  // characters shown on either side of the first caret
  offset = std::min(offset, text.size());
  const std::size_t column = count_characters(text.substr(0, offset));
  const std::size_t first = column > reach ? column - reach : 0;
  const std::size_t begin = character_offset(text, first);
  const std::size_t end = character_offset(text, column + reach);

  std::string shown(text.substr(begin, end - begin));
  std::ranges::replace_if(shown, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  const std::string_view before = first > 0 ? "..." : "";
  const std::size_t carets =
      std::clamp<std::size_t>(count_characters(text.substr(offset, length)), 1, reach);
  return fmt::format("  {} | {}{}{}\n  {} | {}{}{}{}", label, before, shown,
                     end < text.size() ? "..." : "", std::string(label.size(), ' '),
                     std::string(before.size() + column - first, ' '), std::string(carets, '^'),
                     hint.empty() ? "" : " ", hint);
}

}  // namespace fdverify
