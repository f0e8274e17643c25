#include "readers/tables/series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/characters.hpp"
#include "readers/tables/choose.hpp"
#include "readers/tables/groups.hpp"
#include "readers/text.hpp"

namespace fdverify {
namespace {

void check_table_options(const TableOptions& options) {
  if (options.ratio &&
      !(*options.ratio > 0 && std::isfinite(*options.ratio) && *options.ratio != 1)) {
    throw InputError("--ratio must be above 1, or between 0 and 1 if the finest row comes first");
  }
  if (options.ratio && !options.x.empty()) throw InputError("give either --x or --ratio, not both");
  if (options.dimension == 0U) throw InputError("--dim must be at least 1");
}

/// The first of the columns that the user named which the table lacks.
std::optional<std::string> lacking_column(const ErrorTable& table, const TableOptions& options) {
  std::vector<std::string> wanted = options.y;
  wanted.insert(wanted.end(), {options.x, options.by});
  for (const std::string& name : wanted) {
    if (!name.empty() && find_column(table, name) == nullptr) return name;
  }
  return std::nullopt;
}

[[noreturn]] void refuse_column(const ErrorTable& table, const std::string& name) {
  std::vector<std::string> names;
  std::vector<const TableColumn*> columns;
  for (const TableColumn& column : table.columns) {
    names.push_back(column.name);
    columns.push_back(&column);
  }
  const std::string hint = did_you_mean(name, names);
  throw InputError(fmt::format("there is no column '{}', only {}{}{}", name, list_columns(columns),
                               hint.empty() ? "" : "; " + hint,
                               table.doubt.empty() ? "" : "; " + table.doubt));
}

void require_resolutions(const ErrorTable& table, const TableColumn& x) {
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const bool whole = x.value(row) == std::floor(x.value(row));
    if (!whole &&
        (x.role == Role::total || x.role == Role::steps || squeezed_name(x.name) == "n")) {
      throw InputError(fmt::format("line {}: {} counts, but '{}' is not a whole number",
                                   table.lines[row], x.title(), x.cells[row].text));
    }
    if (x.value(row) > 0 && std::isfinite(x.value(row))) continue;
    throw InputError(fmt::format("line {}: the resolution in {} is '{}', not a positive number",
                                 table.lines[row], x.title(), x.cells[row].text));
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
  const std::string word = lower_case(cell.text);
  for (const char* failure :
       {"diverg", "unstable", "fail", "blow", "blew", "crash", "overflow", "#num", "#div"}) {
    if (has_text(word, failure)) return std::nan("");
  }
  throw InputError(fmt::format("line {}: '{}' in {} is not a number", table.lines[row], cell.text,
                               column.title()));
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
      series.warnings.push_back(fmt::format("line {} has no value in {}, and is left out",
                                            table.lines[row], column.title()));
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

std::vector<TableSeries> series_in(const ErrorTable& table, const TableOptions& options,
                                   Sought sought) {
  const Refinement refinement = choose_refinement(table, options, sought);
  if (refinement.column != nullptr) require_resolutions(table, *refinement.column);
  const std::vector<const TableColumn*> values = choose_values(table, options, refinement, sought);
  const TableColumn* by = find_column(table, options.by);
  const std::vector<RowGroup> groups = group_rows(table, refinement.column, by);

  std::vector<const TableColumn*> unused;
  for (const TableColumn& column : table.columns) {
    if (column.is_numeric() && &column != refinement.column && &column != by &&
        std::ranges::count(values, &column) == 0) {
      unused.push_back(&column);
    }
  }
  const std::string remark = unused.empty() ? "" : "; not used: " + list_columns(unused);

  std::vector<TableSeries> found;
  for (const RowGroup& group : groups) {
    const SortedRows sorted = sort_rows(group.rows, refinement, options);
    for (const TableColumn* column : values) {
      TableSeries& series = found.emplace_back(series_of(table, *column, sorted));
      const std::string own = column->name.empty() ? column->title() : column->name;
      series.name = group.name.empty()   ? own
                    : values.size() == 1 ? group.name
                                         : group.name + ' ' + own;
      series.in_time = refinement.in_time;
      series.reading =
          fmt::format("{} against {}, lines {} to {}{}", column->title(), sorted.formula,
                      table.lines[group.rows.front()], table.lines[group.rows.back()], remark);
      if (!table.doubt.empty())
        series.warnings.push_back(table.doubt + ", so its names were not used");
    }
  }
  return found;
}

}  // namespace

std::vector<TableSeries> read_series(std::string_view text, const TableOptions& options,
                                     Sought sought) {
  check_table_options(options);
  const ErrorTables read = read_tables(text);
  std::vector<TableSeries> found;
  for (const ErrorTable& table : read.tables) {
    if (lacking_column(table, options)) continue;
    std::ranges::move(series_in(table, options, sought), std::back_inserter(found));
  }
  if (found.empty())
    refuse_column(read.tables.front(), *lacking_column(read.tables.front(), options));

  std::map<std::string, int> uses;  // names have to differ, for baselines and reports
  for (TableSeries& series : found) {
    if (const int use = ++uses[series.name]; use > 1) series.name += fmt::format(" ({})", use);
    series.warnings.insert(series.warnings.end(), read.warnings.begin(), read.warnings.end());
  }
  return found;
}

std::vector<TableSeries> read_series_file(const std::string& file, const TableOptions& options,
                                          Sought sought) {
  constexpr double largest_table = 4e6;  // bytes
  const std::string name = file == "-" ? "standard input" : file;
  const std::string text = decode_text(read_bytes(file, largest_table), name);
  try {
    return read_series(text, options, sought);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace fdverify
