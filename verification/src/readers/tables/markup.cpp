#include <algorithm>

#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/tables/blocks.hpp"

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

/// "[[10 0.16]", "(10, 0.16)," or "h = [0.1, 0.05]" as numbers between spaces, after the name if
/// there is one. Any other line stays as it is.
std::string without_brackets(const std::string& line) {
  const std::size_t sign = line.find_first_of("=:");
  const std::size_t start = sign == line.npos ? 0 : sign + 1;
  const std::string list =
      with_replaced(line.substr(start),
                    {{"np.array(", "        ("}, {"array(", "     ("}, {"tensor(", "      ("}});
  const std::string_view bare = without_margins(list);
  const bool opens = bare.starts_with('[') || bare.starts_with('(');
  if (!opens && (has_text(bare, "[") || !has_text(bare, "]"))) return line;

  const auto spaced = [](std::string_view text) {
    return with_replaced(text, {{"np.float64", ""},
                                {"[", " "},
                                {"]", " "},
                                {"(", " "},
                                {")", " "},
                                {",", " "},
                                {";", " "}});
  };
  std::vector<std::string_view> fields;
  const std::string first_list = spaced(bare.substr(0, bare.find(']')));
  split_fields(first_list, ' ', fields);
  if (fields.size() < 2) return line;  // "[0]" is a process's rank
  const std::string plain = spaced(list);
  split_fields(plain, ' ', fields);
  const auto is_number = [](std::string_view field) { return parse_printed(field).has_value(); };
  if (!std::ranges::all_of(fields, is_number)) return line;
  const std::string_view name = without_margins(std::string_view(line).substr(0, start - 1));
  return start == 0 ? plain : '"' + std::string(name) + "\" " + plain;
}

/// A comma or a semicolon that ends a line of something else separates nothing.
std::string without_terminator(const std::string& line) {
  const std::size_t last = line.find_last_not_of(" \t");
  if (last == line.npos || !is_one_of(line[last], ",;")) return line;
  std::string rest = line.substr(0, last);
  const bool spaced = without_margins(rest).find_first_of(" \t") != rest.npos;
  const bool separates = is_one_of(line[last], rest) &&
                         (!is_digit(rest.back()) || find_separator({rest}) == line[last]);
  return spaced && !separates ? rest : line;
}

}  // namespace

std::vector<std::string> plain_lines(std::string_view text) {
  limit_table(static_cast<std::size_t>(std::ranges::count(text, '\n')), most_table_rows, "lines");
  std::vector<std::string> lines;
  const bool latex = has_text(text, "&") && has_text(text, "\\");
  while (!text.empty()) {
    const std::string_view given = take_line(text);
    limit_table(given.size(), most_table_bytes / 10, "bytes on one line");
    std::string line = plain_line(given);
    const std::size_t sign = line.find('=');  // Tecplot's header is VARIABLES = "h" "error"
    if (sign != line.npos && lower_case(without_margins(line.substr(0, sign))) == "variables")
      line.erase(0, sign + 1);
    lines.push_back(without_terminator(without_brackets(latex ? without_latex_frame(line) : line)));
  }
  return lines;
}

}  // namespace fdverify
