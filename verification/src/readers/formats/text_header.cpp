#include "readers/formats/text_header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "readers/characters.hpp"
#include "readers/fields.hpp"

namespace fdverify {
namespace {

/// The text after each of the marks 1: 2: 3: and so on, for a `style` such as "{}:".
std::vector<std::string> numbered_names(std::string_view line, std::string_view style) {
  const auto mark = [&](std::size_t number) { return fmt::format(fmt::runtime(style), number); };
  std::vector<std::string> names;
  for (line = without_margins(line); line.starts_with(mark(names.size() + 1));) {
    line.remove_prefix(mark(names.size() + 1).size());
    std::size_t end = line.find(mark(names.size() + 2));
    while (end != line.npos && (end == 0 || !is_one_of(line[end - 1], " \t,;"))) {
      end = line.find(mark(names.size() + 2), end + 1);
    }
    const std::string_view name = line.substr(0, end);
    names.emplace_back(without_margins(name.substr(0, name.find_last_not_of(" \t,;") + 1)));
    line.remove_prefix(name.size());
  }
  return names;
}

/// Without Tecplot's "VARIABLES =".
std::string_view list_of_names(std::string_view line) {
  const std::size_t sign = line.find('=');
  const bool tecplot =
      sign != line.npos && lower_case(without_margins(line.substr(0, sign))) == "variables";
  return tecplot ? line.substr(sign + 1) : line;
}

bool has_clue(const std::vector<std::string>& names, const TextClues& clues) {
  return std::ranges::any_of(names, [&](const std::string& name) {
    return std::ranges::any_of(clues.names, [&](const std::string& clue) {
      return lower_case(name).starts_with(lower_case(clue)) &&
             (name.size() == clue.size() || !is_letter(name[clue.size()]));
    });
  });
}

}  // namespace

std::vector<std::string> header_names(std::string_view line, char separator, std::size_t width,
                                      const TextClues& clues) {
  const std::string plain = plain_line(comment_text(line));
  for (const std::string_view style : {"{}:", "[{}]=", "[{}]", "({})"}) {
    std::vector<std::string> names = numbered_names(plain, style);
    if (names.size() == width && (is_comment(line) || has_clue(names, clues))) return names;
  }
  std::vector<std::string_view> fields;
  for (const std::size_t missing : {0U, 1U}) {
    for (const char tried : {separator, ',', ' '}) {
      split_fields(list_of_names(plain), tried, fields);
      while (!fields.empty() && fields.back().empty()) fields.pop_back();
      std::vector<std::string> names(missing);
      names.insert(names.end(), fields.begin(), fields.end());
      const bool enough = missing == 0 || fields.size() >= clues.needed_columns;
      if (names.size() == width && enough && has_clue(names, clues)) return names;
    }
  }
  return {};
}

}  // namespace fdverify
