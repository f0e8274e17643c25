#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/tables/blocks.hpp"

namespace fdverify {
namespace {

/// Without what comes before it, such as "[12.5]" or "Level 3", and changes from line to line.
std::string assigned_name(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(",;|{ \t"), text.size()));
  std::vector<std::string_view> words;
  split_fields(text, ' ', words);
  std::size_t first = words.size();
  for (; first > 0; --first) {
    const std::string_view word = words[first - 1];
    const bool prefix = is_digit(word.empty() ? ' ' : word.back()) ? parse_number(word).has_value()
                                                                   : word.starts_with('[');
    if (first < words.size() && (prefix || word.ends_with(','))) break;
  }
  return cell_of(join({words.begin() + static_cast<std::ptrdiff_t>(first), words.end()}, " ")).text;
}

struct NameUse {
  std::size_t first = 0;  ///< its place among the names, in the order of the file
  Role role = Role::unknown;
  std::size_t count = 0;
  std::set<std::string> values{};
};

bool assigns_role(const Assignments& line, bool (*wanted)(Role)) {
  return std::ranges::any_of(line, [&](const auto& a) { return wanted(role_of_name(a.first)); });
}

bool is_error(Role role) { return role == Role::error; }

/// Takes what it uses out of `assigned`.
RowBlock log_block(const std::vector<std::string>& lines, std::vector<Assignments>& assigned) {
  std::map<std::string, NameUse> uses;
  for (const Assignments& line : assigned) {
    for (const auto& [name, value] : line) {
      if (!uses.contains(name)) uses[name] = {uses.size(), role_of_name(name)};
      ++uses[name].count;
      uses[name].values.insert(value);
    }
  }
  std::erase_if(uses, [](const auto& use) { return use.second.count < 2; });
  if (uses.size() < 2) return {};
  // A level is known by its resolution, and opens with the first name that is given as often.
  const auto key = std::ranges::min_element(uses, {}, [](const auto& use) {
    return std::tuple{use.second.values.size() < 2, std::min(use.second.role, Role::error),
                      use.second.first};
  });
  const auto opener = std::ranges::min_element(uses, {}, [&](const auto& use) {
    return std::pair{use.second.count != key->second.count, use.second.first};
  });

  const bool key_alone = std::ranges::none_of(assigned, [&](const Assignments& line) {
    return std::ranges::count(line, key->first, &Assignments::value_type::first) > 0 &&
           assigns_role(line, is_error);
  });

  RowBlock block;
  std::map<std::string, std::string> level;
  std::vector<std::string> above;
  for (std::size_t i = 0; i < assigned.size(); ++i) {
    Assignments& line = assigned[i];
    const auto has = [&](const std::string& name) {
      return std::ranges::count(line, name, &Assignments::value_type::first) > 0;
    };
    if (!has(key->first) && assigns_role(line, is_resolution) && assigns_role(line, is_error) &&
        !key_alone) {
      continue;  // a level of another study
    }
    const bool leads = has(key->first) || has(opener->first);
    const bool clashes = std::ranges::any_of(line, [&](const auto& given) {
      return level.contains(given.first) && level[given.first] != given.second;
    });
    if (leads && (clashes || block.rows.empty())) {
      block.rows.push_back({.line = i + 1, .above = std::exchange(above, {})});
      level.clear();
    }
    if (!leads && !is_rule(lines[i]) && (line.empty() || !cell_of(line[0].second).number))
      above = {lines[i]};
    if (block.rows.empty()) continue;
    for (const auto& [given, value] : line) {
      if (!uses.contains(given)) continue;
      std::string name = given;  // a level may have several errors under one name
      for (int k = 2; uses[given].role == Role::error && level.contains(name); ++k)
        name = fmt::format("{} ({})", given, k);
      level[name] = value;
      const auto c =
          static_cast<std::size_t>(std::ranges::find(block.names, name) - block.names.begin());
      if (c == block.names.size()) block.names.push_back(name);
      if (c >= most_table_columns || block.names.size() * block.rows.size() > most_table_cells)
        return {};
      std::vector<TableCell>& cells = block.rows.back().cells;
      cells.resize(block.names.size());
      cells[c] = cell_of(value);
    }
    std::erase_if(line, [&](const auto& given) { return uses.contains(given.first); });
  }
  return block.rows.size() > 1 && block.names.size() > 1 ? block : RowBlock{};
}

}  // namespace

Assignments assignments_in(std::string_view line) {
  Assignments found;
  for (std::size_t signs = 0; signs < most_table_columns; ++signs) {
    const std::size_t sign = line.find_first_of("=:");
    if (sign == line.npos) break;
    std::string name = assigned_name(line.substr(0, sign));
    const bool equals = line[sign] == '=';
    line = without_margins(line.substr(sign + 1));
    constexpr std::size_t longest_value = 500;
    std::string_view value = line.substr(0, longest_value);
    value = value.substr(0, value.find_first_of(";|} \t"));
    // A comma ends the value unless it is a decimal comma.
    const std::size_t comma = value.rfind(',');
    if (comma != value.npos && (comma + 1 == value.size() || !is_digit(value[comma + 1])))
      value = value.substr(0, value.find(','));
    const TableCell cell = cell_of(value);
    // "INFO:" and "Errors:" lead up to a name.
    const std::string_view rest = without_margins(line.substr(value.size()));
    const bool is_value = cell.number || cell.is_failure() ||
                          ((equals || !found.empty()) && !rest.starts_with('=') &&
                           value.find_first_of("=:") == value.npos);
    if (!is_value || name.empty()) continue;
    found.emplace_back(std::move(name), value);
    line.remove_prefix(value.size());
  }
  return found;
}

void add_logs(const std::vector<std::string>& lines, std::vector<Assignments> assigned,
              TableLayout& layout) {
  constexpr int most_studies = 4;  // with different resolutions, such as n and then dt
  for (int study = 0; study < most_studies; ++study) {
    RowBlock block = log_block(lines, assigned);
    if (block.rows.empty()) break;
    layout.logs.push_back(std::move(block));
  }
  for (std::size_t i = 0; i < assigned.size() && !layout.logs.empty(); ++i) {
    if (assigns_role(assigned[i], is_error))
      layout.warnings.push_back(fmt::format("line {} names an error, but is not used", i + 1));
  }
}

}  // namespace fdverify
