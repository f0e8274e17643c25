#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <string_view>

#include "fdverify/error.hpp"

namespace fdverify {

/// Throws InputError, with the line, unless the text is well formed.
inline void load_xml(pugi::xml_document& document, std::string_view text) {
  const pugi::xml_parse_result result = document.load_buffer(text.data(), text.size());
  if (result) return;
  const std::string_view before = text.substr(0, static_cast<std::size_t>(result.offset));
  throw InputError(fmt::format("it is cut short or damaged at line {}: {}",
                               std::ranges::count(before, '\n') + 1, result.description()));
}

}  // namespace fdverify
