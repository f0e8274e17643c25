#pragma once

#include <string>

#include "unicode.hpp"

namespace fdverify::reports {

/// Text for an element or a quoted attribute of XML or HTML.
inline std::string markup_text(std::string_view text) {
  std::string escaped = replace_all(printable(text), "&", "&amp;");
  escaped = replace_all(replace_all(escaped, "<", "&lt;"), ">", "&gt;");
  return replace_all(escaped, "\"", "&quot;");
}

}  // namespace fdverify::reports
