#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/tables/blocks.hpp"
#include "readers/tables/reading.hpp"

namespace fdverify {
namespace {

/// An order is missing on the first or the last row, where there is nothing to compare with.
bool has_gap(const TableColumn& column) {
  return !std::isnormal(column.value(0)) || !std::isnormal(column.value(column.cells.size() - 1));
}

/// Whether the column holds the ratios or the orders of a column before it.
bool holds_rates(const std::vector<TableColumn>& columns, std::size_t c) {
  constexpr std::size_t compared_rows = 12;
  constexpr std::size_t resolution_columns = 4;  // among which the resolution is looked for
  if (!has_gap(columns[c]) || !columns[c].is_numeric()) return false;
  std::vector<std::size_t> rows(std::min(columns[c].cells.size(), compared_rows));
  std::iota(rows.begin(), rows.end(), 0U);
  for (std::size_t e = 0; e < c; ++e) {
    const auto holds = [&](const auto& rate_of_fall) {
      return prints_rates(columns[c], rows, [&](std::size_t a, std::size_t b) {
        return rate_of_fall(columns[e].value(a) / columns[e].value(b), a, b);
      });
    };
    if (holds([](double fall, auto, auto) { return fall; }) ||
        holds([](double fall, auto, auto) { return std::log2(fall); })) {
      return true;
    }
    for (std::size_t x = 0; x < std::min(e, resolution_columns); ++x) {
      for (const double dimension : {1.0, 2.0, 3.0}) {
        const auto order = [&](double fall, std::size_t a, std::size_t b) {
          return dimension * std::log(fall) / std::log(columns[x].value(a) / columns[x].value(b));
        };
        if (holds(order)) return true;
      }
    }
  }
  return false;
}

/// Errors named after a method, as in "second order", fall in a way that orders do not.
bool falls_like_errors(const TableColumn& column) {
  constexpr double least_fall = 3;
  constexpr double least_rate = 0.2;
  const double first = std::abs(column.value(0));
  const double last = std::abs(column.value(column.cells.size() - 1));
  return !has_gap(column) && std::max(first, last) > least_fall * std::min(first, last) &&
         std::min(first, last) < least_rate;
}

/// From the column's name, and the role that its values alone gave it.
Role settled_role(const TableColumn& column) {
  const Role named = role_of_name(column.name);
  if (column.role == Role::rate) return Role::rate;
  if (named == Role::rate && falls_like_errors(column)) {
    if (has_text(lower_case(column.name), "err")) return Role::error;
    if (squeezed_name(column.name).size() > std::string_view("order").size()) return Role::unknown;
  }
  if (column.role != Role::index) return named == Role::index ? Role::unknown : named;
  return named == Role::unknown || named == Role::count || named == Role::size ? Role::index
                                                                               : named;
}

/// Between spaces, a phrase is one cell, and words beyond the last column are a remark.
void gather_words(std::vector<TableRow>& rows, ErrorTable& table) {
  std::size_t plain_width = 0;
  bool ragged = false;
  for (const TableRow& row : rows) {
    ragged = ragged || row.cells.size() != rows.front().cells.size();
    if (std::ranges::none_of(row.cells, &TableCell::is_word))
      plain_width = std::max(plain_width, row.cells.size());
  }
  for (TableRow& row : rows) {
    if (row.separator != ' ' || !ragged) continue;
    std::vector<TableCell> cells;
    for (const TableCell& cell : row.cells) {
      const bool after_word = !cells.empty() && cells.back().is_word();
      if (after_word && cell.is_word()) {
        cells.back().text += ' ' + cell.text;
      } else if (after_word && cells.back().is_failure() && has_text(cells.back().text, " ")) {
        break;  // "diverged at step 5"
      } else if (plain_width > 0 && cells.size() == plain_width && cell.is_word()) {
        table.warnings.push_back(
            fmt::format("line {} is not used from '{}' on", row.line, cell.text));
        break;
      } else {
        cells.push_back(cell);
      }
    }
    row.cells = std::move(cells);
  }
}

/// Where spaces separate, an empty cell leaves a gap in the line, or else is a missing order.
void fill_short_row(TableRow& row, const std::vector<TableColumn>& columns, bool labelled) {
  const std::span<const TableCell> given = std::span(row.cells).subspan(labelled ? 1 : 0);
  std::vector<std::size_t> places = columns_by_position(given, columns);
  const bool has_gaps = !places.empty() && places.back() + 1 > row.cells.size();
  if (!has_gaps) {
    places.clear();
    for (std::size_t c = labelled ? 1 : 0; c < columns.size(); ++c) {
      if (columns[c].role != Role::rate) places.push_back(c);
    }
  }
  if (places.size() == given.size()) {
    std::vector<TableCell> cells(columns.size());
    if (labelled) cells[0] = row.cells[0];
    for (std::size_t i = 0; i < given.size(); ++i) cells[places[i]] = given[i];
    row.cells = std::move(cells);
  } else if (given.size() > 1 && !given.back().is_word()) {
    throw InputError(
        fmt::format("line {} has {} columns but others have {}. Put a - in each empty cell.",
                    row.line, row.cells.size(), columns.size()));
  }
}

std::string title_above(const TableRow& row, const TableHeader& header) {
  std::vector<std::string> lines;
  for (const std::string& line : row.above) {
    if (contains(header.lines, line) || common_exponent(line)) continue;
    std::string_view text = without_margins(comment_text(line));
    text = text.substr(0, text.find_last_not_of(",;|&:=- \t") + 1);
    text.remove_prefix(std::min(text.find_first_not_of(",;|&=- \t"), text.size()));
    if (!text.empty()) lines.push_back(readable_name(cell_of(text).text));
  }
  // A title may be split over two short lines, as "l2" over "density".
  constexpr std::size_t short_title = 30;
  if (lines.empty()) return {};
  const std::string both = lines.size() > 1 ? lines[lines.size() - 2] + ' ' + lines.back() : "";
  return !both.empty() && both.size() <= short_title ? both : lines.back();
}

}  // namespace

ErrorTable table_of(RowBlock block, const std::vector<std::string>& wanted) {
  std::vector<TableRow>& rows = block.rows;
  ErrorTable table{.unit = block.unit};
  gather_words(rows, table);
  settle_numbers(rows);
  const bool labelled =
      std::ranges::any_of(rows, [](const TableRow& row) { return !row.label.text.empty(); });
  std::size_t width = block.names.size();
  for (TableRow& row : rows) {
    if (labelled) row.cells.insert(row.cells.begin(), row.label);
    std::size_t used = row.cells.size();
    while (used > 0 && row.cells[used - 1].text.empty()) --used;
    width = std::max(width, used);
  }
  limit_table(width, most_table_columns, "columns");
  limit_table(width * rows.size(), most_table_cells, "cells");

  // The values give their roles first, without the rows whose cells have no sure places yet.
  std::vector<TableColumn>& columns = table.columns;
  const auto is_short = [&](const TableRow& r) {
    return r.separator == ' ' && r.cells.size() < width;
  };
  columns.resize(width);
  for (std::size_t c = 0; c < width; ++c) {
    for (const TableRow& row : rows) {
      const bool placed = c < row.cells.size() && (c <= (labelled ? 1U : 0U) || !is_short(row));
      columns[c].cells.push_back(placed ? row.cells[c] : TableCell{});
    }
    if (columns[c].counts_rows()) columns[c].role = Role::index;
    if (holds_rates(columns, c)) columns[c].role = Role::rate;
  }
  const TableHeader header =
      block.names.empty() ? find_header(rows.front(), columns, wanted) : TableHeader{block.names};
  table.doubt = header.doubt;
  limit_table(header.names.size() * rows.size(), most_table_cells, "cells");
  columns.resize(header.names.size(), {.cells = std::vector<TableCell>(rows.size())});
  for (std::size_t c = 0; c < columns.size(); ++c) {
    columns[c].name = readable_name(header.names[c]);
    columns[c].place = c + 1;
    columns[c].role = settled_role(columns[c]);
  }

  for (TableRow& row : rows) {
    if (is_short(row)) fill_short_row(row, columns, labelled);
    row.cells.resize(columns.size());
    table.lines.push_back(row.line);
    table.titles.push_back(title_above(row, header));
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t c = 0; c < width; ++c) columns[c].cells[i] = std::move(rows[i].cells[c]);
  }
  return table;
}

}  // namespace fdverify
