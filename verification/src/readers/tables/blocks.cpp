#include "readers/tables/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/tables/markup.hpp"
#include "readers/tables/roles.hpp"

namespace fdverify {
namespace {

// Far beyond any study; a file this large is more likely a solution, given by mistake.
constexpr std::size_t most_table_rows = 10'000;
constexpr std::size_t most_table_columns = 200;

TableCell cell_of(std::string_view text) { return {std::string(text), parse_number(text)}; }

std::size_t count_numbers(const TableRow& row) {
  return static_cast<std::size_t>(
      std::ranges::count_if(row.cells, [](const TableCell& c) { return c.number.has_value(); }));
}

TableRow row_of(std::string_view line, std::size_t number, char separator) {
  std::vector<std::string_view> fields;
  split_fields(line, separator, fields);
  TableRow row{.line = number};
  for (const std::string_view field : fields) {
    TableCell cell = cell_of(field);
    if (separator == ' ' && row.cells.empty() && cell.is_word()) {
      row.label += (row.label.empty() ? "" : " ") + cell.text;
    } else {
      row.cells.push_back(std::move(cell));
    }
  }
  return row;
}

/// The text that the row starts with; empty if it starts with a number.
std::string lead_of(const TableRow& row) {
  const auto first = std::ranges::find_if_not(row.cells, &TableCell::is_blank);
  return !row.label.empty() || first == row.cells.end() || first->number ? row.label : first->text;
}

bool is_footer(const TableRow& row) {
  const std::string lead = readable_name(lead_of(row));
  const std::string word = lower_case(lead.substr(0, lead.find_first_of(" :._")));
  return contains({"mean", "average", "avg", "total", "sum", "fit", "fitted", "slope", "expected",
                   "theory", "theoretical", "observed", "extrapolated"},
                  word);
}

/// Whether the row's first number carries on the way that the block's first numbers go.
bool continues_trend(const TableRow& row, const RowBlock& block) {
  if (block.size() < 2) return true;
  const auto first = [](const TableRow& r) {
    return r.cells.front().number.value_or(PrintedNumber{}).value;
  };
  return (first(row) > first(block.back())) ==
         (first(block.back()) > first(block[block.size() - 2]));
}

/// `open` is the block that the line follows directly, if any.
bool is_table_row(const TableRow& row, const RowBlock* open, char separator) {
  const std::size_t numbers = count_numbers(row);
  if (numbers == 0) return false;
  const auto words =
      static_cast<std::size_t>(std::ranges::count_if(row.cells, &TableCell::is_word));
  const std::string lead = lead_of(row);
  const std::size_t spare = separator == ' ' ? 0 : 1;  // prose seldom has the table's separator
  // "80 diverged at step 5" is a row, and must not be lost; "4 rows" is not.
  if (lead.empty()) {
    if (open == nullptr) return words < numbers + spare || (words == numbers && numbers > 1);
    return numbers > 1 || words == 0 || continues_trend(row, *open);
  }
  const std::size_t lead_words = row.label.empty() ? 1 : 0;
  if (open != nullptr) {
    const TableRow& before = open->back();
    const bool same_width = row.cells.size() + (row.label.empty() ? 0 : 1) ==
                            before.cells.size() + (before.label.empty() ? 0 : 1);
    if (same_width && (is_digit(lead.front()) || !lead_of(before).empty())) return true;
    if (lead_of(open->front()).empty()) return false;
  }
  return words - lead_words < numbers + spare && !has_text(lead, "=");
}

/// Whether both rows have a label, or the second leaves out a label that it shares with the first,
/// or the first one's label is only a mistyped number.
bool goes_with(const TableRow& row, const TableRow& before) {
  if (!lead_of(row).empty()) return true;
  if (before.label.empty()) {
    const bool mistyped =
        std::ranges::any_of(lead_of(before), is_digit) && before.cells.size() == row.cells.size();
    return mistyped || row.cells.front().is_blank();
  }
  return row.cells.size() >= before.cells.size() && count_numbers(before) > 1 &&
         !is_resolution(role_of_name(before.label));
}

bool names_resolution(const std::string& line, char separator) {
  std::vector<std::string_view> fields;
  split_fields(comment_text(line), separator, fields);
  return !has_text(line, "=") && std::ranges::any_of(fields, [](std::string_view name) {
    return is_resolution(role_of_name(name));
  });
}

/// Whether the row starts a table of its own, rather than following a title, a warning or a
/// repeated header in the same one.
bool starts_block(const TableRow& row, const RowBlock& block, char separator) {
  if (row.above.empty()) return false;
  const std::vector<std::string>& header = block.front().above;
  const bool fits = std::ranges::any_of(
      block, [&](const TableRow& other) { return other.cells.size() >= row.cells.size(); });
  if (!header.empty() && contains(row.above, header.back())) return false;
  std::vector<std::string_view> fields;
  split_fields(comment_text(row.above.back()), separator, fields);
  return !fits || (fields.size() <= 2 * row.cells.size() && fields.size() > 1 &&
                   names_resolution(row.above.back(), separator));
}

/// "N 10 20 40" over "error 0.1 0.025 0.006", as rows under a header.
RowBlock transposed(const RowBlock& block, char separator) {
  RowBlock rows;
  std::string header;
  for (const TableRow& row : block) {
    header +=
        fmt::format("{}\"{}\"", header.empty() ? "" : std::string(1, separator), lead_of(row));
    const std::size_t first = row.label.empty() ? 1 : 0;
    if (rows.empty()) rows.resize(row.cells.size() - first, {.line = row.line});
    // A row of orders that is one short lacks its first.
    const std::size_t lacking = rows.size() - std::min(rows.size(), row.cells.size() - first);
    const std::size_t shift = role_of_name(lead_of(row)) == Role::rate ? lacking : 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const bool given = i >= shift && first + i - shift < row.cells.size();
      rows[i].cells.push_back(given ? row.cells[first + i - shift] : TableCell{});
    }
  }
  rows.front().above = {header};
  return rows;
}

bool runs_across(const RowBlock& block) {
  return block.size() > 1 && count_numbers(block.front()) > 2 &&
         is_resolution(role_of_name(lead_of(block[0]))) && lead_of(block[0]) != lead_of(block[1]) &&
         std::ranges::none_of(block, [](const TableRow& row) { return lead_of(row).empty(); }) &&
         !std::ranges::all_of(block, [](const TableRow& row) {  // "mesh 1", "mesh 2"
           return is_resolution(role_of_name(lead_of(row)));
         });
}

TableLayout separated_blocks(const std::vector<std::string>& lines) {
  TableLayout layout{.separator = find_separator(lines)};
  std::vector<std::string> above;
  bool adjoining = false;
  // A lone row that starts with a word was a title or a header: "Run 2", "N 10 20".
  const auto withdraw_lone_row = [&] {
    if (layout.blocks.empty() || layout.blocks.back().size() > 1) return;
    const TableRow& lone = layout.blocks.back().front();
    if (lead_of(lone).empty()) return;
    above.insert(above.begin(), lines[lone.line - 1]);
    above.insert(above.begin(), lone.above.begin(), lone.above.end());
    layout.blocks.pop_back();
    adjoining = false;
  };

  std::vector<TableRow> rows(lines.size());
  std::map<std::string, std::size_t> leads;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!is_comment(lines[i])) rows[i] = row_of(lines[i], i + 1, layout.separator);
    ++leads[lead_of(rows[i])];
  }

  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (is_rule(lines[i])) continue;
    TableRow& row = rows[i];
    const RowBlock* open = adjoining ? &layout.blocks.back() : nullptr;
    // Among labelled rows, a "total" that has several of them is a series like the others.
    const bool labelled = open != nullptr && !lead_of(open->front()).empty();
    const bool footer = is_footer(row) && !(labelled && leads[lead_of(row)] > 2);
    if (footer || !is_table_row(row, open, layout.separator)) {
      if (count_numbers(row) > 1 && !layout.blocks.empty() && (labelled || !footer)) {
        layout.passed_over.push_back(i + 1);
      }
      if (footer && count_numbers(row) > 0) continue;
      above.push_back(lines[i]);
      adjoining = false;
      continue;
    }
    if (open != nullptr && !labelled && !row.label.empty()) {  // a mistyped number, such as 8O
      row.cells.insert(row.cells.begin(), {std::exchange(row.label, {})});
    }
    if (!adjoining || !goes_with(row, layout.blocks.back().back())) withdraw_lone_row();
    row.above = std::exchange(above, {});
    if (layout.blocks.empty() || starts_block(row, layout.blocks.back(), layout.separator)) {
      layout.blocks.emplace_back();
    }
    layout.blocks.back().push_back(std::move(row));
    adjoining = true;
  }
  withdraw_lone_row();
  return layout;
}

/// The lines that assign to the commonest first two names.
TableLayout assigned_block(const std::vector<std::string>& lines) {
  std::map<std::pair<std::string, std::string>, std::vector<std::pair<std::size_t, Assignments>>>
      kinds;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Assignments found = assignments_in(lines[i]);
    if (found.names.size() < 2 || found.names.size() > most_table_columns) continue;
    auto& kind = kinds[{found.names[0], found.names[1]}];
    kind.emplace_back(i + 1, std::move(found));
  }
  if (kinds.empty()) return {};
  const auto& rows = std::ranges::max_element(kinds, {}, [](const auto& kind) {
                       return kind.second.size();
                     })->second;

  std::vector<std::string> names = rows.back().second.names;  // the first may lack the order
  RowBlock block;
  for (const auto& [line, found] : rows) {
    TableRow& row = block.emplace_back(TableRow{.line = line});
    for (std::size_t c = 0, next = 0; c < names.size(); ++c) {
      const bool given = next < found.names.size() && found.names[next] == names[c];
      row.cells.push_back(given ? cell_of(found.values[next++]) : TableCell{});
    }
  }
  block.front().above = {join(names, "\t")};
  return {.separator = '\t', .blocks = {std::move(block)}};
}

std::size_t longest_block(const TableLayout& layout) {
  std::size_t rows = 0;
  for (const RowBlock& block : layout.blocks) rows = std::max(rows, block.size());
  return rows;
}

}  // namespace

bool TableCell::is_blank() const {
  if (number) return false;
  const std::string plain = lower_case(readable_name(text));
  return plain.find_first_not_of("-*./() ") == plain.npos ||
         contains({"na", "n/a", "#n/a", "none", "null", "missing", "nothing"}, plain);
}

TableLayout find_blocks(std::string_view text) {
  if (static_cast<std::size_t>(std::ranges::count(text, '\n')) > most_table_rows) {
    throw InputError(
        fmt::format("it has more than {} lines; a table has one for each level", most_table_rows));
  }
  const std::vector<std::string> lines = plain_lines(text);
  TableLayout layout = separated_blocks(lines);
  if (TableLayout assigned = assigned_block(lines);
      longest_block(assigned) >= longest_block(layout)) {
    layout = std::move(assigned);
  }
  for (RowBlock& block : layout.blocks) {
    if (runs_across(block)) block = transposed(block, layout.separator);
    for (const TableRow& row : block) {
      if (row.cells.size() <= most_table_columns) continue;
      throw InputError(
          fmt::format("line {} has more than {} columns", row.line, most_table_columns));
    }
  }
  return layout;
}

}  // namespace fdverify
