#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "case/load.hpp"

namespace fdverify {

/// A stretch of one line of a file, in characters from 1. Line 0 is nowhere.
struct TextSpan {
  std::size_t line = 0;
  std::size_t column = 0;
  std::size_t length = 1;
};

/// A TOML value that remembers where it was written, also after tables are merged.
struct Entry::Handle {
  enum class Kind : std::uint8_t { text, number, flag, list, table, date };

  Kind kind = Kind::table;
  std::string name{};  ///< its key in the table that holds it
  std::string text{};  ///< also of a number
  double number = 0;   ///< 1 or 0 for a flag
  std::vector<Handle> items{};
  TextSpan key_span{};
  TextSpan value_span{};
  std::string setting{};  ///< the --set argument that it came from, if any

  [[nodiscard]] const Handle* find(std::string_view key) const {
    for (const Handle& item : items) {
      if (kind == Kind::table && item.name == key) return &item;
    }
    return nullptr;
  }
};

using TomlValue = Entry::Handle;

/// Throws LocatedError with the label, the line and a caret.
TomlValue parse_toml(const std::string& content, const std::string& label);

/// "label:7:22: message", then the line with carets under the span.
LocatedError point_at(const std::string& content, const std::string& label, const TextSpan& span,
                      const std::string& message, const std::string& hint);

/// Line `number`, from 1; empty if there is none.
std::string_view line_of(std::string_view content, std::size_t number);

}  // namespace fdverify
