#include "readers/tables/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"

namespace fdverify {
namespace {

using Rows = std::vector<TableRow>;

std::size_t count_numbers(const TableRow& row) {
  return static_cast<std::size_t>(
      std::ranges::count_if(row.cells, [](const TableCell& c) { return c.number.has_value(); }));
}

/// A log may hold tables of several kinds.
char separator_of(const std::string& line, char usual) {
  if (usual != ' ' && is_one_of(usual, line)) return usual;
  const char own = parse_number(without_margins(line)) ? ' ' : find_separator({line});
  return own == '\t' ? ' ' : own;
}

TableRow row_of(std::string_view line, std::size_t number, char separator) {
  TableRow row{.line = number, .separator = separator};
  for (TableCell& cell : cells_of(line, separator)) {
    if (separator != ' ' || !row.cells.empty() || !cell.is_word()) {
      row.cells.push_back(std::move(cell));
    } else if (row.label.text.empty()) {
      row.label = std::move(cell);
    } else {
      row.label.text += ' ' + cell.text;
      row.label.end = cell.end;
    }
  }
  return row;
}

/// The text that the row starts with; empty if it starts with a number.
std::string lead_of(const TableRow& row) {
  const auto first = std::ranges::find_if_not(row.cells, &TableCell::is_blank);
  const bool leads = row.label.text.empty() && first != row.cells.end() && !first->number;
  return leads ? first->text : row.label.text;
}

bool is_labelled(const TableRow& row) { return !lead_of(row).empty(); }

std::size_t width_of(const TableRow& row) {
  return row.cells.size() + (row.label.text.empty() ? 0 : 1);
}

/// Nothing for a row that merely has a label such as "p=1".
Assignments assignments_of(const std::string& line, const TableRow& row) {
  std::size_t free_numbers = 0;
  std::string_view before = row.label.text;
  for (const TableCell& cell : row.cells) {
    if (cell.number && !before.ends_with('=') && !before.ends_with(':')) ++free_numbers;
    before = cell.text;
  }
  Assignments found = assignments_in(line);
  return free_numbers < std::min<std::size_t>(found.size(), 2) ? found : Assignments{};
}

bool is_footer(const TableRow& row) {
  const std::string lead = readable_name(lead_of(row));
  const std::string word = lower_case(lead.substr(0, lead.find_first_of(" :._")));
  return contains({"mean", "average", "avg", "total", "sum", "fit", "fitted", "slope", "expected",
                   "theory", "theoretical", "observed", "extrapolated"},
                  word);
}

/// Whether the row's first number carries on the way that the first numbers before it go.
bool continues_trend(const TableRow& row, const Rows& before) {
  if (before.size() < 2) return true;
  const auto first = [](const TableRow& r) {
    return r.cells.front().number.value_or(PrintedNumber{}).value;
  };
  return (first(row) > first(before.back())) ==
         (first(before.back()) > first(before[before.size() - 2]));
}

/// Whether the row may be the first of a table that runs across the page.
bool heads_levels(const TableRow& row) {
  const Role role = role_of_name(lead_of(row));
  return count_numbers(row) > 2 && (role <= Role::error || role == Role::index);
}

/// `open` is the block that the line follows directly, if any.
bool is_table_row(const TableRow& row, const Rows* open) {
  const std::size_t numbers = count_numbers(row);
  if (numbers == 0) {  // across the page, a row may hold labels
    const auto is_name = [](const TableCell& c) { return role_of_name(c.text) <= Role::error; };
    return open != nullptr && row.separator != ' ' && width_of(row) == width_of(open->front()) &&
           heads_levels(open->front()) && std::ranges::none_of(row.cells, is_name);
  }
  const auto words =
      static_cast<std::size_t>(std::ranges::count_if(row.cells, &TableCell::is_word));
  const std::string lead = lead_of(row);
  const std::size_t spare = row.separator == ' ' ? 0 : 1;  // prose seldom has a table's separator
  // "80 diverged at step 5" is a row, and must not be lost; "4 rows" is not.
  if (lead.empty()) {
    if (open != nullptr) return numbers > 1 || words == 0 || continues_trend(row, *open);
    return words < numbers + spare || (words == numbers && numbers > 1) ||
           (row.cells.size() > 1 && row.cells[1].is_failure());
  }
  if (open != nullptr) {
    const TableRow& before = open->back();
    if (row.separator != before.separator && open->size() > 1) return false;
    if (width_of(row) == width_of(before) && (is_digit(lead.front()) || is_labelled(before)))
      return true;
    if (!is_labelled(open->front())) return false;
  }
  return words - (row.label.text.empty() ? 1 : 0) < numbers + spare &&
         (!has_text(lead, "=") || (numbers > 1 && words <= spare && !lead.ends_with('=')));
}

/// Whether both rows have a label, or the second leaves out a label that it shares with the first,
/// or the first one's label is only a mistyped number.
bool goes_with(const TableRow& row, const TableRow& before) {
  if (row.separator != before.separator) return false;
  if (is_labelled(row)) return true;
  if (before.label.text.empty()) {
    const bool mistyped =
        std::ranges::any_of(lead_of(before), is_digit) && before.cells.size() == row.cells.size();
    return mistyped || row.cells.front().is_blank();
  }
  return row.cells.size() >= before.cells.size() && count_numbers(before) > 1 &&
         !is_resolution(role_of_name(before.label.text));
}

/// Whether the row starts a table of its own, rather than following a title, a warning or a
/// repeated header in the same one.
bool starts_block(const TableRow& row, const Rows& block) {
  if (row.above.empty()) return false;
  const std::vector<std::string>& header = block.front().above;
  if (!header.empty() && contains(row.above, header.back())) return false;
  const auto narrower = [&](const TableRow& other) {
    return other.cells.size() < row.cells.size();
  };
  const auto fuller = [&](const TableRow& other) {
    return count_numbers(other) > count_numbers(row);
  };
  if (std::ranges::all_of(block, narrower)) return true;
  if (is_labelled(row) && !is_labelled(block.front()) && !is_digit(lead_of(row)[0])) return true;

  const std::string& line = row.above.back();
  const std::vector<TableCell> names = cells_of(line, row.separator);
  const auto resolution = [](const TableCell& c) { return is_resolution(role_of_name(c.text)); };
  if (names.size() > 1 && names.size() <= 2 * width_of(row) && !has_text(line, "=") &&
      std::ranges::any_of(names, resolution)) {
    return true;
  }
  // "4 ranks" is the title of one more series.
  const bool timings = speaks_of_timing(line) && std::ranges::none_of(line, is_digit);
  return !continues_trend(row, block) &&
         (timings ||
          (std::ranges::all_of(block, fuller) &&
           std::ranges::none_of(row.cells, &TableCell::is_failure)) ||
          row.separator != block.back().separator);
}

bool runs_across(const Rows& rows) {
  const auto resolution = [](const TableRow& r) { return is_resolution(role_of_name(lead_of(r))); };
  return rows.size() > 1 && heads_levels(rows[0]) && lead_of(rows[0]) != lead_of(rows[1]) &&
         std::ranges::all_of(rows, is_labelled) && std::ranges::any_of(rows, resolution) &&
         !std::ranges::all_of(rows, resolution);  // "coarse mesh", "fine mesh"
}

/// "N 10 20 40" over "error 0.1 0.025 0.006", as rows under a header.
RowBlock transposed(const Rows& rows) {
  RowBlock block;
  for (const TableRow& row : rows) {
    block.names.push_back(lead_of(row));
    std::vector<TableCell> cells = row.cells;
    if (row.label.text.empty())
      cells.erase(cells.begin(), std::ranges::find_if_not(cells, &TableCell::is_blank) + 1);
    if (block.rows.empty()) block.rows.resize(cells.size(), {.line = row.line});
    const std::size_t levels = block.rows.size();
    while (cells.size() > levels && cells.back().is_blank()) cells.pop_back();
    if (role_of_name(lead_of(row)) == Role::rate) {
      if (cells.size() < levels) cells.insert(cells.begin(), levels - cells.size(), {});
    } else if (cells.size() > levels && cells[levels].number) {
      throw InputError(fmt::format("line {} has more values than line {}", row.line, rows[0].line));
    }
    cells.resize(levels);
    for (std::size_t i = 0; i < levels; ++i) block.rows[i].cells.push_back(cells[i]);
  }
  return block;
}

/// Gathers the lines, as they come, into blocks and the text above their rows.
class BlockFinder {
 public:
  explicit BlockFinder(const std::vector<std::string>& lines) : lines_(lines) {}

  /// `recurs` says that several rows have this one's label, as a series named "total" has.
  void add(TableRow row, bool recurs) {
    const Rows* open = adjoining_ ? &blocks_.back() : nullptr;
    const bool labelled = open != nullptr && is_labelled(open->front());
    const bool footer = is_footer(row) && !(labelled && recurs);
    if (footer || !is_table_row(row, open)) {
      const std::string& line = lines_[row.line - 1];
      const bool failed = open != nullptr && cell_of(line).is_failure() && !is_comment(line) &&
                          std::ranges::any_of(line, is_digit);
      if (failed || (count_numbers(row) > 1 && !blocks_.empty() && (labelled || !footer)))
        pass_over(row);
      if (footer && count_numbers(row) > 0) return;
      above_.push_back(line);
      adjoining_ = false;
      return;
    }
    if (open != nullptr && !labelled && !row.label.text.empty())  // a mistyped number, such as 8O
      row.cells.insert(row.cells.begin(), std::exchange(row.label, {}));
    if (!adjoining_ || !goes_with(row, blocks_.back().back())) withdraw_lone_row();
    row.above = std::exchange(above_, {});
    if (blocks_.empty() || starts_block(row, blocks_.back())) blocks_.emplace_back();
    blocks_.back().push_back(std::move(row));
    adjoining_ = true;
  }

  TableLayout finish() {
    withdraw_lone_row();
    const bool any_longer =
        std::ranges::any_of(blocks_, [](const Rows& b) { return b.size() > 1; });
    for (Rows& rows : blocks_) {
      if (rows.size() == 1 && any_longer) {
        pass_over(rows.front());
      } else {
        layout_.blocks.push_back(runs_across(rows) ? transposed(rows) : RowBlock{std::move(rows)});
      }
    }
    return std::move(layout_);
  }

 private:
  void pass_over(const TableRow& row) {
    layout_.warnings.push_back(
        fmt::format("line {} has numbers but is not a row, and was passed over", row.line));
  }

  /// A lone row that starts with a word was a title or a header: "Run 2", "N 10 20".
  void withdraw_lone_row() {
    if (blocks_.empty() || blocks_.back().size() > 1 || !is_labelled(blocks_.back()[0])) return;
    std::vector<std::string>& text = blocks_.back()[0].above;
    text.push_back(lines_[blocks_.back()[0].line - 1]);
    std::ranges::move(above_, std::back_inserter(text));
    above_ = std::move(text);
    blocks_.pop_back();
    adjoining_ = false;
  }

  const std::vector<std::string>& lines_;
  std::vector<Rows> blocks_{};
  std::vector<std::string> above_{};
  bool adjoining_ = false;
  TableLayout layout_{};
};

}  // namespace

TableLayout text_blocks(const std::vector<std::string>& lines, char separator) {
  const char usual = separator != '\0' ? separator : find_separator(lines);
  Rows rows(lines.size());
  std::vector<Assignments> assigned(lines.size());
  std::map<std::string, std::size_t> leads;
  std::size_t cells = 0;
  bool in_level = false;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    rows[i].line = i + 1;
    if (is_comment(lines[i]) || common_exponent(lines[i])) continue;
    if (without_margins(lines[i]).starts_with("Columns 1 through")) {
      throw InputError(fmt::format(
          "line {}: the matrix is printed in parts. Print each row on one line.", i + 1));
    }
    TableRow row = row_of(lines[i], i + 1, separator_of(lines[i], usual));
    limit_table(count_numbers(row), most_table_columns, "columns");
    assigned[i] = assignments_of(lines[i], row);
    // Straight under "N = 10", an error needs no sign: "max error 0.1".
    if (in_level && assigned[i].empty() && row.cells.size() == 1 && row.cells[0].number &&
        role_of_name(row.label.text) == Role::error) {
      assigned[i] = {{row.label.text, row.cells[0].text}};
    }
    in_level = !assigned[i].empty() || (in_level && count_numbers(row) == 0);
    limit_table(cells += row.cells.size() + assigned[i].size(), most_table_cells, "cells");
    const bool title = usual != row.separator && !row.label.text.empty() && count_numbers(row) < 2;
    if (assigned[i].empty() && !title) rows[i] = std::move(row);
    ++leads[lead_of(rows[i])];
  }
  BlockFinder finder(lines);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool recurs = leads[lead_of(rows[i])] > 2;
    if (!is_rule(lines[i])) finder.add(std::move(rows[i]), recurs);
  }
  TableLayout layout = finder.finish();
  add_logs(lines, std::move(assigned), layout);
  return layout;
}

}  // namespace fdverify
