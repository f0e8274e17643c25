#include "readers/tables/markup.hpp"

#include <algorithm>

#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/number.hpp"

namespace fdverify {
namespace {

/// Takes a {group} off the front of the text and returns what is in it.
std::string_view take_group(std::string_view& text) {
  if (!text.starts_with('{')) return {};
  std::size_t end = 1;
  for (int depth = 1; end < text.size(); ++end) {
    depth += text[end] == '{' ? 1 : text[end] == '}' ? -1 : 0;
    if (depth == 0) break;
  }
  const std::string_view group = text.substr(1, end - 1);
  text.remove_prefix(std::min(end + 1, text.size()));
  return group;
}

std::string without_latex_frame(std::string_view line) {
  std::string plain;
  while (!line.empty()) {
    if (line.starts_with("\\\\")) break;
    if (line.front() != '\\') {
      plain += line.front();
      line.remove_prefix(1);
      continue;
    }
    const auto end = std::find_if_not(line.begin() + 1, line.end(), is_letter);
    const std::string_view command(line.begin(), end);
    line.remove_prefix(command.size());
    if (command == "\\multicolumn") {  // its text goes into each column that it spans
      const std::string_view span = take_group(line);
      take_group(line);
      const std::string_view text = take_group(line);
      for (int i = span.size() == 1 && is_digit(span[0]) ? span[0] - '0' : 1; i > 0; --i) {
        plain += std::string(text) + (i > 1 ? " & " : "");
      }
    } else if (command == "\\multirow") {
      take_group(line);
      if (take_group(line).empty() && line.starts_with('*')) line.remove_prefix(1);
      plain += take_group(line);
    } else if (command == "\\begin" || command == "\\end" || command == "\\label" ||
               command == "\\centering" || command == "\\cmidrule" || command == "\\caption") {
      break;
    } else if (command.ends_with("rule") || command.ends_with("line") ||
               command == "\\addlinespace") {
      take_group(line);
    } else {
      plain += command;
    }
  }
  return plain;
}

}  // namespace

std::vector<std::string> plain_lines(std::string_view text) {
  std::vector<std::string> lines;
  const bool latex = has_text(text, "&") && has_text(text, "\\");
  while (!text.empty()) {
    const std::string line = plain_line(take_line(text));
    lines.push_back(latex ? without_latex_frame(line) : line);
  }
  return lines;
}

Assignments assignments_in(std::string_view line) {
  Assignments found;
  if (is_comment(line)) return found;
  for (std::size_t sign = 0; (sign = line.find_first_of("=:")) != line.npos;) {
    std::string_view name = line.substr(0, sign);
    name.remove_prefix(std::min(name.find_first_not_of(",;|{ \t"), name.size()));
    line = without_margins(line.substr(sign + 1));
    std::string_view value = line.substr(0, line.find_first_of(";|} \t"));
    // A comma ends the value unless it is a decimal comma.
    const std::size_t comma = value.rfind(',');
    if (comma != value.npos && (comma + 1 == value.size() || !is_digit(value[comma + 1]))) {
      value = value.substr(0, value.find(','));
    }
    if (!parse_number(value) && found.names.empty()) continue;  // a prefix such as "INFO:"
    found.names.emplace_back(without_margins(name));
    found.values.emplace_back(value);
    line.remove_prefix(value.size());
  }
  return found;
}

}  // namespace fdverify
