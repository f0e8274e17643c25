#include "readers/settings.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/expression.hpp"

namespace fdverify {

std::vector<std::string> split_list(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t k = 0; k <= text.size(); ++k) {
    if (k < text.size()) {
      if (text[k] == '(' || text[k] == '[') ++depth;
      if (text[k] == ')' || text[k] == ']') --depth;
      if (depth != 0 || separators.find(text[k]) == separators.npos) continue;
    }
    const std::string_view part = text.substr(start, k - start);
    if (const std::size_t first = part.find_first_not_of(" \t\r\n"); first != part.npos) {
      parts.emplace_back(part.substr(first, part.find_last_not_of(" \t\r\n") - first + 1));
    }
    start = k + 1;
  }
  return parts;
}

std::vector<std::pair<std::string, std::string>> read_settings(
    const std::vector<std::string>& arguments, std::string_view option) {
  std::vector<std::pair<std::string, std::string>> settings;
  for (const std::string& argument : arguments) {
    for (const std::string& item : split_list(argument)) {
      const std::vector<std::string> sides = split_list(item, "=");
      if (sides.size() != 2) {
        throw InputError(fmt::format("{} needs NAME=VALUE, not '{}'", option, item));
      }
      settings.emplace_back(sides[0], sides[1]);
    }
  }
  return settings;
}

double setting_value(const std::string& name, const std::string& text) {
  const double value = evaluate(parse_expression(text, {.variables = {}}));
  if (!std::isfinite(value)) throw InputError(fmt::format("{} = {} is not finite", name, text));
  return value;
}

}  // namespace fdverify
