#include "readers/tables/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/tables/header.hpp"

namespace fdverify {
namespace {

constexpr std::size_t compared_rows = 12;
constexpr std::size_t resolution_columns = 4;  // among which the resolution is looked for

/// An order is missing on the first or the last row, where there is nothing to compare with.
bool has_gap(const TableColumn& column) {
  const auto gap = [&](std::size_t row) { return !std::isnormal(column.value(row)); };
  return gap(0) || gap(column.cells.size() - 1);
}

/// Whether the column holds ratio(i) for most rows i after the first, on that row or the one above.
template <class Ratio>
bool follows(const TableColumn& column, Ratio ratio) {
  constexpr double from_rounded_errors = 0.03;
  for (const std::size_t shift : {0U, 1U}) {
    std::size_t compared = 0;
    std::size_t matched = 0;
    for (std::size_t i = 1; i < std::min(column.cells.size(), compared_rows); ++i) {
      const double given = std::abs(column.value(i - shift));
      if (!std::isnormal(given)) continue;
      ++compared;
      const double slack = from_rounded_errors * std::max(given, 1.0);
      if (std::abs(std::abs(ratio(i)) - given) <= slack && given > 2 * slack) ++matched;
    }
    if (matched > 0 && 3 * matched >= 2 * compared) return true;
  }
  return false;
}

bool holds_rates(const std::vector<TableColumn>& columns, std::size_t c) {
  if (!has_gap(columns[c])) return false;
  for (std::size_t e = 0; e < c; ++e) {
    const auto fall = [&](std::size_t column, std::size_t i) {
      return columns[column].value(i - 1) / columns[column].value(i);
    };
    if (follows(columns[c], [&](std::size_t i) { return fall(e, i); }) ||
        follows(columns[c], [&](std::size_t i) { return std::log2(fall(e, i)); })) {
      return true;
    }
    for (std::size_t x = 0; x < std::min(e, resolution_columns); ++x) {
      for (const double dimension : {1.0, 2.0, 3.0}) {
        const auto order = [&](std::size_t i) {
          return dimension * std::log(fall(e, i)) / std::log(fall(x, i));
        };
        if (follows(columns[c], order)) return true;
      }
    }
  }
  return false;
}

/// Counts up or down by one, perhaps starting again for each series.
bool counts_rows(const TableColumn& column) {
  if (column.cells.size() < 3 || !column.is_whole()) return false;
  const double step = column.value(1) - column.value(0);
  if (std::abs(step) != 1 || column.value(2) - column.value(1) != step) return false;
  for (std::size_t i = 1; i < column.cells.size(); ++i) {
    if (column.value(i) != column.value(i - 1) + step && column.value(i) != column.value(0))
      return false;
  }
  return true;
}

/// Errors named after a method, as in "second order", fall in a way that orders do not.
bool falls_like_errors(const TableColumn& column) {
  constexpr double fall = 3;
  const double first = std::abs(column.value(0));
  const double last = std::abs(column.value(column.cells.size() - 1));
  return !has_gap(column) && std::max(first, last) > fall * std::min(first, last) &&
         std::min(first, last) < 0.2;
}

Role settled_role(const TableColumn& column, Role shown) {
  const Role named = role_of_name(column.name);
  if (shown == Role::rate) return shown;
  if (named == Role::rate && falls_like_errors(column)) {
    if (has_text(lower_case(column.name), "err")) return Role::error;
    if (squeezed_name(column.name).size() > std::string_view("order").size()) return Role::unknown;
  }
  if (named == Role::index && shown != Role::index) return Role::unknown;
  const bool may_be_index = named == Role::unknown || named == Role::count || named == Role::size;
  return shown == Role::index && may_be_index ? shown : named;
}

/// Where spaces separate, an empty cell leaves no trace: a short row lacks its orders or its end.
void fill_short_row(TableRow& row, const std::vector<TableColumn>& columns, char separator) {
  const auto rates =
      static_cast<std::size_t>(std::ranges::count(columns, Role::rate, &TableColumn::role));
  if (separator == ' ' && row.cells.size() + rates == columns.size()) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (columns[c].role == Role::rate)
        row.cells.emplace(row.cells.begin() + static_cast<std::ptrdiff_t>(c));
    }
  } else if (separator == ' ' && row.cells.size() > 1 &&
             std::ranges::none_of(row.cells, &TableCell::is_word)) {
    throw InputError(
        fmt::format("line {} has {} columns but others have {}. Put a - in each empty cell.",
                    row.line, row.cells.size(), columns.size()));
  }
  row.cells.resize(columns.size());
}

std::string title_above(const TableRow& row, const TableHeader& header) {
  std::vector<std::string> lines;
  for (const std::string& line : row.above) {
    if (contains(header.lines, line)) continue;
    std::string_view text = without_margins(comment_text(line));
    text = text.substr(0, text.find_last_not_of(",;|&:=- \t") + 1);
    text.remove_prefix(std::min(text.find_first_not_of(",;|&=- \t"), text.size()));
    if (!text.empty()) lines.push_back(readable_name(text));
  }
  // A title may be split over two short lines, as "l2" over "density".
  constexpr std::size_t short_title = 30;
  if (lines.empty()) return {};
  const std::string both = lines.size() > 1 ? lines[lines.size() - 2] + ' ' + lines.back() : "";
  return !both.empty() && both.size() <= short_title ? both : lines.back();
}

/// The number of cells in a full row. Words after the last number, as in "80 diverged at step 5",
/// and empty cells at the end do not count.
std::size_t width_of(RowBlock& block, char separator) {
  std::size_t width = 0;
  for (TableRow& row : block) {
    const auto word = std::ranges::find_if(row.cells, &TableCell::is_word);
    if (separator == ' ' && row.cells.end() - word > 1 && word[1].is_word())
      row.cells.erase(word + 1, row.cells.end());
    std::size_t used = row.cells.size();
    while (used > 0 && row.cells[used - 1].text.empty()) --used;
    width = std::max(width, used);
  }
  return width;
}

ErrorTable table_of(RowBlock block, char separator) {
  const std::size_t width = width_of(block, separator);
  settle_marks(block, separator);
  const bool labelled =
      std::ranges::any_of(block, [](const TableRow& r) { return !r.label.empty(); });

  // Roles are first taken from the values, with short rows left blank.
  ErrorTable table{.columns = std::vector<TableColumn>(width)};
  std::vector<Role> shown(width, Role::unknown);
  for (std::size_t c = 0; c < width; ++c) {
    for (const TableRow& row : block) {
      const bool placed =
          c < row.cells.size() && (c == 0 || separator != ' ' || row.cells.size() >= width);
      table.columns[c].cells.push_back(placed ? row.cells[c] : TableCell{});
    }
  }
  for (std::size_t c = 0; c < width; ++c) {
    if (counts_rows(table.columns[c])) shown[c] = Role::index;
    if (holds_rates(table.columns, c)) shown[c] = Role::rate;
  }
  const TableHeader header = find_header(block.front().above, separator, shown, labelled);
  table.doubt = header.doubt;
  for (std::size_t c = 0; c < width; ++c) {
    table.columns[c].name = header.names[c];
    table.columns[c].place = c + (labelled ? 2 : 1);
    table.columns[c].role = settled_role(table.columns[c], shown[c]);
  }

  TableColumn labels{.name = header.label, .place = 1};
  for (std::size_t i = 0; i < block.size(); ++i) {
    TableRow& row = block[i];
    if (row.cells.size() < width) fill_short_row(row, table.columns, separator);
    for (std::size_t c = 0; c < width; ++c) table.columns[c].cells[i] = row.cells[c];
    labels.cells.push_back({row.label});
    table.lines.push_back(row.line);
    table.titles.push_back(title_above(row, header));
  }
  if (labelled) table.columns.insert(table.columns.begin(), std::move(labels));
  return table;
}

}  // namespace

std::string TableColumn::title() const {
  return name.empty() ? fmt::format("column {}", place) : fmt::format("'{}'", name);
}

bool TableColumn::is_numeric() const {
  const auto numbers =
      std::ranges::count_if(cells, [](const TableCell& c) { return c.number.has_value(); });
  return numbers > 0 &&
         (role == Role::error || numbers >= std::ranges::count_if(cells, &TableCell::is_word));
}

double TableColumn::value(std::size_t row) const {
  return cells[row].number ? cells[row].number->value : std::nan("");
}

bool TableColumn::varies() const {
  const auto first =
      std::ranges::find_if(cells, [](const TableCell& c) { return c.number.has_value(); });
  return std::any_of(first, cells.end(), [&](const TableCell& cell) {
    return cell.number && cell.number->value != first->number->value;
  });
}

bool TableColumn::is_whole() const {
  return std::ranges::all_of(cells, [](const TableCell& cell) {
    return !cell.number || cell.number->value == std::floor(cell.number->value);
  });
}

ErrorTables read_tables(std::string_view text) {
  TableLayout layout = find_blocks(text);
  if (layout.blocks.empty()) throw InputError("it has no rows of numbers");
  ErrorTables found;
  const std::size_t longest = std::ranges::max_element(layout.blocks, {}, &RowBlock::size)->size();
  for (RowBlock& block : layout.blocks) {
    if (block.size() == 1 && longest > 1) {
      layout.passed_over.push_back(block.front().line);
    } else {
      found.tables.push_back(table_of(std::move(block), layout.separator));
    }
  }
  constexpr std::size_t most_warnings = 5;
  layout.passed_over.resize(std::min(layout.passed_over.size(), most_warnings));
  for (const std::size_t line : layout.passed_over) {
    found.warnings.push_back(
        fmt::format("line {} has numbers but is not a row, and was passed over", line));
  }
  return found;
}

}  // namespace fdverify
