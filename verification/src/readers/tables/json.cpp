#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/tables/blocks.hpp"

namespace fdverify {
namespace {

using TableJson = nlohmann::ordered_json;

/// With quotes round the NaN and Infinity that Python writes. Refuses what is too deep or too large
/// to parse quickly.
std::string strict_json(std::string_view text) {
  constexpr std::size_t deepest = 32;
  constexpr std::size_t most_members = 2'000;  // an object is searched for each key that it gains
  std::string strict;
  std::vector<std::size_t> members;  // of each open array or object
  std::size_t values = 0;
  for (bool quoted = false; !text.empty();) {
    const char c = text.front();
    std::size_t length = quoted && c == '\\' ? 2 : 1;
    if (c == '"') quoted = !quoted;
    if (!quoted && is_one_of(c, "[{")) members.push_back(0);
    if (!quoted && is_one_of(c, "]}") && !members.empty()) members.pop_back();
    if (!quoted && c == ',' && !members.empty()) {
      limit_table(++members.back(), most_members, "values in one list");
      limit_table(++values, most_table_cells, "values");
    }
    limit_table(members.size(), deepest, "brackets within each other");
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (!quoted && text.starts_with(word)) length = word.size();
    }
    const std::string part(text.substr(0, length));
    strict += length > 2 ? '"' + part + '"' : part;
    text.remove_prefix(part.size());
  }
  return strict;
}

TableCell json_cell(const TableJson& value) {
  if (value.is_structured()) return {"a list"};
  return cell_of(value.is_null()     ? ""
                 : value.is_string() ? value.get<std::string>()
                                     : value.dump());
}

bool is_flat(const TableJson& value) {
  return value.is_structured() && !value.empty() &&
         std::ranges::all_of(value, &TableJson::is_primitive);
}

/// An array, or an object with numbers for keys, as pandas writes one.
bool is_list(const TableJson& value) {
  if (!value.is_object()) return value.is_array();
  for (const auto& item : value.items()) {
    if (!parse_printed(item.key())) return false;
  }
  return !value.empty();
}

std::string key_path(const std::string& path, const std::string& key) {
  return cell_of(path.empty() ? key : path + '.' + key).text;
}

/// What is nested takes a name such as "errors.l2".
void put_value(RowBlock& block, std::size_t row, const std::string& name, const TableJson& value) {
  constexpr std::size_t most_components = 8;  // a longer list is a history, not a vector
  if (value.is_object() || (value.is_array() && value.size() <= most_components)) {
    for (const auto& item : value.items())
      put_value(block, row, key_path(name, item.key()), item.value());
    return;
  }
  const auto c =
      static_cast<std::size_t>(std::ranges::find(block.names, name) - block.names.begin());
  if (c == block.names.size()) block.names.push_back(name);
  while (block.rows.size() <= row) block.rows.push_back({.line = block.rows.size() + 1});
  limit_table(block.names.size(), most_table_columns, "columns");
  limit_table(block.names.size() * block.rows.size(), most_table_cells, "cells");
  block.rows[row].cells.resize(block.names.size());
  block.rows[row].cells[c] = json_cell(value);
}

/// Rows that are arrays, under `names` or under a first row of strings.
void put_matrix(RowBlock& block, const TableJson& rows, const TableJson* names) {
  for (const TableJson& row : rows) {
    if (names == nullptr && block.rows.empty() && std::ranges::all_of(row, &TableJson::is_string)) {
      names = &row;
      continue;
    }
    if (row.size() != (names == nullptr ? rows.front() : *names).size())
      throw InputError(fmt::format("record {} differs in length", block.rows.size() + 1));
    block.rows.push_back({.line = block.rows.size() + 1});
    for (const TableJson& value : row) block.rows.back().cells.push_back(json_cell(value));
  }
  if (names == nullptr) return;
  for (const TableJson& name : *names) block.names.push_back(json_cell(name).text);
}

/// Whether it holds several levels, and so is more than one record.
bool holds_levels(const TableJson& value) {
  if (!value.is_object()) return value.is_array() && !value.empty() && value[0].is_object();
  std::size_t lists = 0;
  bool resolutions = false;
  for (const auto& item : value.items()) {
    if (holds_levels(item.value())) return true;
    lists +=
        is_list(item.value()) || (item.value().is_object() && !is_flat(item.value())) ? 1U : 0U;
    resolutions = resolutions || (is_list(item.value()) && is_resolution(role_of_name(item.key())));
  }
  return (resolutions && lists > 1) || (is_list(value) && !is_flat(value));
}

/// A list, or an object with a record under each name, such as "coarse" and "fine".
bool holds_records(const TableJson& value) {
  const auto record = [&](const TableJson& v) {
    return v.is_object() && !is_list(v) && v.size() == value.front().size() &&
           std::ranges::none_of(v, is_list);
  };
  return (is_list(value) || (value.size() > 2 && std::ranges::all_of(value, record))) &&
         std::ranges::none_of(value, holds_levels);
}

/// The lists under an object, however deep, as columns: either those whose names are `known` as a
/// resolution or an error, and so fix the number of levels, or the others.
void put_columns(RowBlock& block, const TableJson& object, const std::string& path, bool known) {
  for (const auto& item : object.items()) {
    const TableJson& list = item.value();
    const std::string name = key_path(path, item.key());
    if (list.is_object() && !is_list(list)) put_columns(block, list, name, known);
    if (!is_list(list) || list.empty() || (role_of_name(name) <= Role::error) != known) continue;
    if (role_of_name(name) == Role::error && list.front().is_array())
      throw InputError(fmt::format("'{}' is a list of lists. Give each series a name.", name));
    if (!is_flat(list)) continue;
    if (block.rows.empty() && list.is_object()) {
      std::size_t row = 0;
      for (const auto& entry : list.items()) put_value(block, row++, "", entry.key());
    }
    // A list of orders lacks its first; any other that is short would put values on wrong levels.
    const std::size_t levels = block.rows.empty() ? list.size() : block.rows.size();
    const bool rates = role_of_name(name) == Role::rate && list.size() + 1 == levels;
    if (list.size() != levels && !rates) {
      if (!known) {
        put_value(block, 0, name, nullptr);
        continue;
      }
      throw InputError(fmt::format("'{}' has {} values, but '{}' has {}", name, list.size(),
                                   block.names.front(), levels));
    }
    std::size_t row = rates ? 1 : 0;
    for (const TableJson& value : list) put_value(block, row++, name, value);
  }
}

void find_tables(const TableJson& value, const std::string& path, TableLayout& layout) {
  RowBlock block{.unit = "record", .source = path};
  const auto is_row = [](const TableJson& v) { return v.is_array() && is_flat(v); };
  const auto is_matrix = [&](const TableJson& v) {
    return v.is_array() && !v.empty() && std::ranges::all_of(v, is_row);
  };
  const auto is_column = [](const TableJson& v) { return is_list(v) && is_flat(v); };
  bool done = true;
  if (is_matrix(value)) {
    put_matrix(block, value, nullptr);
  } else if (value.contains("columns") && value.contains("data") && is_row(value["columns"]) &&
             is_matrix(value["data"])) {
    put_matrix(block, value["data"], &value["columns"]);
  } else if (holds_records(value)) {
    std::size_t row = 0;
    for (const auto& item : value.items()) {
      if (value.is_object()) put_value(block, row, "", item.key());
      put_value(block, row++, item.value().is_primitive() ? "value" : "", item.value());
    }
  } else {
    done = false;
    for (const bool known : {true, false}) {
      if (value.is_object() && std::ranges::any_of(value, is_column))
        put_columns(block, value, "", known);
    }
  }
  const auto has_number = [](const TableRow& row) {
    return std::ranges::any_of(row.cells, [](const TableCell& c) { return c.number.has_value(); });
  };
  const bool found =
      std::ranges::count_if(block.rows, has_number) > 1 && (done || block.names.size() > 1);
  if (found) layout.blocks.push_back(std::move(block));
  limit_table(layout.blocks.size(), most_table_series, "tables");
  if (done) return;
  for (const auto& item : value.items()) {
    const TableJson& inner = item.value();
    const bool taken = found && (is_column(inner) || (inner.is_object() && !is_list(inner) &&
                                                      std::ranges::any_of(inner, is_column)));
    if (inner.is_structured() && !taken) find_tables(inner, key_path(path, item.key()), layout);
  }
}

}  // namespace

std::optional<TableLayout> json_blocks(std::string_view text) {
  // Comments may come first, and Markdown's fences round it.
  for (std::string_view rest = text; !rest.empty(); text = rest) {
    const std::string_view line = take_line(rest);
    if (!is_comment(line) && !line.starts_with("```") && !line.empty()) break;
  }
  text = text.substr(0, text.rfind("\n```"));
  std::string start;
  for (std::size_t i = 0; i < text.size() && start.size() < 3; ++i) {
    if (!is_one_of(text[i], " \t\n")) start += text[i];
  }
  const bool python = start.starts_with("[{'") || start.starts_with("{'");  // what print() writes
  if (!python && !start.starts_with("[[") && !start.starts_with("[{\"") &&
      !start.starts_with("{\""))
    return std::nullopt;
  const std::string strict = strict_json(
      python ? with_replaced(text, {{"'", "\""}, {"None", "null"}, {" nan", " NaN"}}) : text);
  const std::string records = '[' + with_replaced(strict, {{"}\n{", "},{"}}) + ']';
  TableJson document;
  try {
    document = TableJson::parse(!TableJson::accept(strict) && TableJson::accept(records) ? records
                                                                                         : strict);
  } catch (const TableJson::exception& error) {
    // NumPy's arrays, and logs that have records among other lines, start as JSON does.
    std::string_view rest = strict;
    if (python || start.starts_with("[[") || TableJson::accept(take_line(rest)))
      return std::nullopt;
    const std::string_view what = error.what();
    throw InputError(fmt::format("it is not valid JSON: {}", what.substr(what.find(' ') + 1, 200)));
  }
  TableLayout layout;
  find_tables(document, "", layout);
  return layout;
}

}  // namespace fdverify
