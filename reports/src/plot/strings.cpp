#include <fmt/core.h>

#include "plot/script.hpp"
#include "unicode.hpp"

namespace fdverify::reports {

// In double quotes gnuplot runs backquoted text as a shell command. Single quotes are literal, but
// a backslash can make its macro scanner lose track of them. So all that could mislead it stands
// outside the quotes, as an octal escape joined on by the '.' operator.
std::string gnuplot_string(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || std::string_view("'\\`@").find(c) != std::string_view::npos) {
      quoted += fmt::format(R"('."\{:03o}".')", byte);
    } else {
      quoted += c;
    }
  }
  return quoted + '\'';
}

std::string gnuplot_label(std::string_view text, std::size_t width, std::size_t lines) {
  std::vector<std::string> rows = wrapped(text, width);
  if (rows.size() > lines) {
    rows[lines - 1] = clipped(rows[lines - 1] + ' ' + rows[lines], width);
    rows.resize(lines);
  }
  std::string label;
  for (const std::string& row : rows) label += (label.empty() ? "" : "\n") + row;
  // gnuplot copies these two into an SVG file unescaped. A zero-width space defuses them.
  return gnuplot_string(replace_all(replace_all(label, "&#", "&\u200B#"), "]]>", "]]\u200B>"));
}

}  // namespace fdverify::reports
