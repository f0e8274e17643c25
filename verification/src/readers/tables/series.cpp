#include "readers/tables/series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "readers/tables/reading.hpp"

namespace fdverify {
namespace {

void require_resolutions(const ErrorTable& table, const TableColumn& x) {
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const bool whole = x.value(row) == std::floor(x.value(row));
    if (!whole &&
        (x.role == Role::total || x.role == Role::steps || squeezed_name(x.name) == "n")) {
      throw InputError(fmt::format("{}: {} counts, but '{}' is not a whole number",
                                   table.place(row), x.title(), x.cells[row].text));
    }
    if (x.value(row) > 0 && std::isfinite(x.value(row))) continue;
    throw InputError(fmt::format("{}: the resolution in {} is '{}', not a positive number",
                                 table.place(row), x.title(), x.cells[row].text));
  }
}

/// 17, 33, 65 count nodes and 15, 31, 63 interior nodes: what to add to get the intervals.
double count_offset(const std::vector<double>& counts) {
  for (const double offset : {0.0, -1.0, 1.0}) {
    bool geometric = counts.size() > 2 && counts.front() + offset > 0;
    for (std::size_t i = 2; i < counts.size(); ++i) {
      const double middle = counts[i - 1] + offset;
      geometric = geometric && (counts[i - 2] + offset) * (counts[i] + offset) == middle * middle;
    }
    if (geometric) return offset;
  }
  return 0;
}

/// The rows, coarsest first, with their spacings and the formula for those.
struct SortedRows {
  std::vector<std::size_t> rows{};
  std::vector<SeriesPoint> points{};
  std::string formula{};
};

SortedRows sort_rows(std::vector<std::size_t> rows, const Refinement& refinement,
                     const TableOptions& options) {
  SortedRows sorted{.points = std::vector<SeriesPoint>(rows.size())};
  const TableColumn* x = refinement.column;
  if (x == nullptr) {
    if (*options.ratio < 1) std::ranges::reverse(rows);
    const double ratio = std::max(*options.ratio, 1 / *options.ratio);
    for (std::size_t i = 0; i < rows.size(); ++i)
      sorted.points[i].spacing = std::pow(ratio, -static_cast<double>(i));
    sorted.formula = fmt::format("h = 1 on the {} row, refined by {:g} a row",
                                 *options.ratio < 1 ? "last" : "first", ratio);
    sorted.rows = std::move(rows);
    return sorted;
  }

  std::ranges::sort(rows, {}, [&](std::size_t row) {
    return std::pair{refinement.is_count ? x->value(row) : -x->value(row), row};
  });
  std::vector<double> sides;
  for (const std::size_t row : rows) {
    const double side = std::pow(x->value(row), 1 / static_cast<double>(refinement.dimension));
    sides.push_back(std::abs(side - std::round(side)) < 1e-12 * side ? std::round(side) : side);
  }
  const double offset = refinement.is_count && !refinement.in_time ? count_offset(sides) : 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double side = sides[i] + offset;
    constexpr double countable = 1e15;
    sorted.points[i] =
        refinement.is_count
            ? SeriesPoint{1 / side,
                          side < countable ? static_cast<std::size_t>(std::lround(side)) : 0}
            : SeriesPoint{side};
  }
  std::string side = x->title();
  if (refinement.dimension > 1) side += fmt::format("^(1/{})", refinement.dimension);
  if (offset != 0) side = fmt::format("({} {} 1)", side, offset < 0 ? '-' : '+');
  sorted.formula = fmt::format("{} = {}{}", refinement.in_time ? "dt" : "h",
                               refinement.is_count ? "1/" : "", side);
  sorted.rows = std::move(rows);
  return sorted;
}

double cell_value(const ErrorTable& table, const TableColumn& column, std::size_t row) {
  const TableCell& cell = column.cells[row];
  if (cell.number) return cell.number->value;
  if (cell.is_failure()) return std::nan("");
  throw InputError(
      fmt::format("{}: '{}' in {} is not a number", table.place(row), cell.text, column.title()));
}

TableSeries series_of(const ErrorTable& table, const TableColumn& column,
                      const SortedRows& sorted) {
  TableSeries series{.column = column.name};
  std::optional<int> place;
  bool fixed = true;
  for (std::size_t i = 0; i < sorted.rows.size(); ++i) {
    const std::size_t row = sorted.rows[i];
    const TableCell& cell = column.cells[row];
    series.lacks_finest = cell.is_blank();
    if (cell.is_blank()) {
      series.warnings.push_back(
          fmt::format("{} has no value in {}, and is left out", table.place(row), column.title()));
      continue;
    }
    series.points.push_back(sorted.points[i]);
    series.points.back().value = cell_value(table, column, row);
    const PrintedNumber number = cell.number.value_or(PrintedNumber{});
    fixed = fixed && number.mark != 0 && !number.exponent &&
            number.last_place == place.value_or(number.last_place);
    place = number.last_place;
  }
  if (fixed && place) series.last_decimal = std::pow(10.0, *place);
  return series;
}

/// For the line that says how the table was read.
std::string unused_columns(const ErrorTable& table, const ColumnList& used) {
  ColumnList unused;
  for (const TableColumn& column : table.columns) {
    const bool empty =
        column.name.empty() && std::ranges::all_of(column.cells, &TableCell::is_blank);
    if (!empty && std::ranges::count(used, &column) == 0) unused.push_back(&column);
  }
  return unused.empty() ? "" : "; not used: " + list_columns(unused);
}

}  // namespace

std::vector<TableSeries> series_in(const ErrorTable& table, const TableOptions& options,
                                   Sought sought) {
  const Refinement refinement = choose_refinement(table, options, sought);
  if (refinement.column != nullptr) require_resolutions(table, *refinement.column);
  const ColumnList values = choose_values(table, options, refinement, sought);
  const std::vector<RowGroup> groups = group_rows(table, refinement.column, table.find(options.by));
  limit_table(groups.size() * values.size(), most_table_series, "series");

  std::vector<TableSeries> found;
  std::vector<double> spacings(table.lines.size());
  for (const RowGroup& group : groups) {
    const SortedRows sorted = sort_rows(group.rows, refinement, options);
    for (std::size_t i = 0; i < sorted.rows.size(); ++i)
      spacings[sorted.rows[i]] = sorted.points[i].spacing;
    ColumnList used = group.labels;
    used.insert(used.end(), values.begin(), values.end());
    used.push_back(refinement.column);
    const std::string rest = fmt::format(
        "{}, {}s {} to {}{}", sorted.formula, table.unit, table.lines[group.rows.front()],
        table.lines[group.rows.back()], unused_columns(table, used));
    for (const TableColumn* column : values) {
      TableSeries& series = found.emplace_back(series_of(table, *column, sorted));
      const std::string own = column->name.empty() ? column->title() : column->name;
      series.name = group.name.empty()   ? own
                    : values.size() == 1 ? group.name
                                         : group.name + ' ' + own;
      if (sought == Sought::quantity && series.points.size() < 3 && !series.warnings.empty())
        throw InputError(series.warnings.front() + ", so fewer than three grids remain");
      series.in_time = refinement.in_time;
      series.reading = column->title() + " against " + rest;
    }
    const std::span<TableSeries> added = std::span(found).last(values.size());
    std::vector<std::string> warnings =
        check_reading(table, refinement, group, spacings, added, sought);
    if (!table.doubt.empty()) warnings.push_back(table.doubt + ", so its names were not used");
    for (TableSeries& series : added)
      series.warnings.insert(series.warnings.end(), warnings.begin(), warnings.end());
  }
  return found;
}

}  // namespace fdverify
