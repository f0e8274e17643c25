// Which of a file's tables are used.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/tables/blocks.hpp"
#include "readers/tables/reading.hpp"
#include "readers/text.hpp"
#include "readers/zip.hpp"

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

std::vector<std::string> wanted_columns(const TableOptions& options) {
  std::vector<std::string> wanted = options.y;
  wanted.insert(wanted.end(), {options.x, options.by});
  std::erase(wanted, "");
  return wanted;
}

void require_columns(const ErrorTable& table, const std::vector<std::string>& wanted) {
  std::vector<std::string> names;
  ColumnList columns;
  for (const TableColumn& column : table.columns) {
    names.push_back(column.name);
    columns.push_back(&column);
  }
  for (const std::string& name : wanted) {
    if (table.find(name) != nullptr) continue;
    const std::string hint = did_you_mean(name, names);
    throw InputError(fmt::format("there is no column '{}', only {}{}{}", name,
                                 list_columns(columns), hint.empty() ? "" : "; " + hint,
                                 table.doubt.empty() ? "" : "; " + table.doubt));
  }
}

/// What came of one block of rows.
struct BlockReading {
  std::string place{};
  std::size_t rows = 0;
  bool wanted = true;         ///< it has the columns that the user named
  bool names_errors = false;  ///< or the user named its values
  bool timings = false;       ///< its title or a column's name says so
  bool study = false;         ///< it has values, and a resolution by name or no names at all
  std::vector<TableSeries> series{};
  std::string refusal{};  ///< why there are none
  std::vector<std::string> warnings{};
};

BlockReading read_block(RowBlock block, const TableOptions& options, Sought sought, bool several) {
  const std::string source = block.source;
  BlockReading reading{
      fmt::format("{}s {} to {}{}", block.unit, block.rows.front().line, block.rows.back().line,
                  source.empty() ? "" : " of '" + source + "'"),
      block.rows.size()};
  // Until there are columns, the text above is all there is to go by.
  const std::vector<std::string>& above = block.rows.front().above;
  reading.names_errors = !above.empty() && !norm_of_name(above.back()).empty();
  for (const TableCell& word : cells_of(above.empty() ? "" : above.back(), ' '))
    reading.names_errors = reading.names_errors || role_of_name(word.text) == Role::error;
  try {
    const std::vector<std::string> wanted = wanted_columns(options);
    const ErrorTable table = table_of(std::move(block), wanted);
    reading.warnings = table.warnings;
    reading.wanted =
        std::ranges::all_of(wanted, [&](const auto& n) { return table.find(n) != nullptr; });
    reading.names_errors =
        (reading.names_errors && !table.doubt.empty()) ||
        std::ranges::any_of(table.columns, [&](const TableColumn& c) {
          return (c.role == Role::error && c.is_numeric()) || contains(options.y, c.name);
        });
    const auto any_column = [&](auto test) { return std::ranges::any_of(table.columns, test); };
    reading.timings = speaks_of_timing(source + ' ' + table.titles[0]) ||
                      any_column([](const TableColumn& c) { return speaks_of_timing(c.name); });
    const auto values = [](const TableColumn& c) {
      const auto measured = [](const TableCell& v) { return v.number && !v.number->is_integer(); };
      return c.role == Role::unknown && std::ranges::any_of(c.cells, measured);
    };
    const auto resolution = [&](const TableColumn& c) {
      return is_resolution(role_of_name(c.name)) || &c == table.find(options.x);
    };
    const auto worded = [](const TableColumn& c) { return !c.name.empty() || !c.is_numeric(); };
    reading.study =
        any_column(values) && (options.ratio || any_column(resolution) || !any_column(worded));
    require_columns(table, wanted);
    reading.series = series_in(table, options, sought);
    for (TableSeries& series : reading.series) {
      if (several && !source.empty()) series.name = source + ' ' + series.name;
    }
  } catch (const InputError& error) {
    reading.refusal = (several && !source.empty() ? "'" + source + "': " : "") + error.what();
  }
  return reading;
}

/// Run times grow with refinement, but unlike a blow-up only as a power of n.
bool grows_as_times(const BlockReading& reading) {
  constexpr double highest_power = 7;  // a banded solve in three dimensions
  return std::ranges::all_of(reading.series, [](const TableSeries& s) {
    if (s.points.empty()) return false;
    const double growth = s.points.back().value / s.points.front().value;
    return growth > 1 &&
           growth < std::pow(s.points.front().spacing / s.points.back().spacing, highest_power);
  });
}

/// Lines such as "n = 10, error = 0.1" are a table, unless they are the titles of other tables, or
/// the progress of the runs that those sum up.
bool adds_to(const BlockReading& log, const std::vector<BlockReading>& tables) {
  constexpr double same_error = 0.01;  // relative; one of the two may have three digits
  const auto repeats = [&](const TableSeries& logged) {
    return std::ranges::any_of(tables, [&](const BlockReading& table) {
      return std::ranges::any_of(table.series, [&](const TableSeries& other) {
        return std::ranges::equal(logged.points, other.points, [](const auto& a, const auto& b) {
          return std::abs(a.value - b.value) <= same_error * std::abs(a.value);
        });
      });
    });
  };
  if (log.names_errors && !log.series.empty()) return !std::ranges::all_of(log.series, repeats);
  return std::ranges::all_of(tables, [&](const BlockReading& table) {
    return table.series.empty() && !table.names_errors &&
           (log.names_errors || table.rows <= log.rows);
  });
}

std::vector<BlockReading> read_blocks(TableLayout& layout, const TableOptions& options,
                                      Sought sought) {
  std::vector<BlockReading> readings;
  std::size_t series_count = 0;
  for (RowBlock& block : layout.blocks) {
    readings.push_back(read_block(std::move(block), options, sought, layout.blocks.size() > 1));
    limit_table(series_count += readings.back().series.size(), most_table_series, "series");
  }
  std::vector<BlockReading> logs;
  for (RowBlock& block : layout.logs) {
    BlockReading log = read_block(std::move(block), options, sought, false);
    if (adds_to(log, readings)) {
      logs.push_back(std::move(log));
    } else if (log.names_errors) {
      layout.warnings.push_back(fmt::format("the values named on {} are not used", log.place));
    }
  }
  std::ranges::move(logs, std::back_inserter(readings));
  if (readings.empty()) throw InputError("it has no rows of numbers");
  return readings;
}

std::vector<TableSeries> series_of_layout(TableLayout layout, const TableOptions& options,
                                          Sought sought) {
  check_table_options(options);
  std::vector<BlockReading> readings = read_blocks(layout, options, sought);

  const bool any_errors = std::ranges::any_of(
      readings, [](const BlockReading& r) { return r.wanted && r.names_errors; });
  std::vector<TableSeries> found;
  std::vector<std::string> warnings;
  for (BlockReading& reading : readings) {
    // What may be a table of errors is read or refused, never left out.
    const bool aside = readings.size() > 1 && !reading.names_errors &&
                       (any_errors || reading.timings) &&
                       (!reading.study ||
                        (grows_as_times(reading) && (reading.timings || !reading.series.empty())));
    if (!aside && reading.wanted && reading.series.empty()) throw InputError(reading.refusal);
    if (aside || !reading.wanted) {
      warnings.push_back(fmt::format("the table on {} is not used: {}", reading.place,
                                     aside ? "no column is named as an error" : reading.refusal));
    } else {
      std::ranges::move(reading.series, std::back_inserter(found));
      std::ranges::move(reading.warnings, std::back_inserter(warnings));
    }
  }
  if (found.empty()) {
    const auto likeliest = std::ranges::max_element(readings, {}, [](const BlockReading& r) {
      return std::tuple{!r.refusal.empty(), r.wanted, r.names_errors, r.rows};
    });
    throw InputError(likeliest->refusal.empty() ? warnings.front() + ". Name one with --y."
                                                : likeliest->refusal);
  }
  std::ranges::move(layout.warnings, std::back_inserter(warnings));
  constexpr std::size_t most_warnings = 8;
  if (const std::size_t all = warnings.size(); all > most_warnings) {
    warnings.resize(most_warnings);
    warnings.push_back(fmt::format("{} more lines or tables are not used", all - most_warnings));
  }
  std::map<std::string, int> uses;  // names have to differ, for baselines and reports
  for (TableSeries& series : found) {
    if (const int use = ++uses[series.name]; use > 1) series.name += fmt::format(" ({})", use);
    series.warnings.insert(series.warnings.end(), warnings.begin(), warnings.end());
  }
  return found;
}

}  // namespace

std::vector<TableSeries> read_series(std::string_view text, const TableOptions& options,
                                     Sought sought) {
  std::optional<TableLayout> json = json_blocks(text);
  return series_of_layout(json ? std::move(*json) : text_blocks(plain_lines(text)), options,
                          sought);
}

std::vector<TableSeries> read_series_bytes(const std::string& bytes, const std::string& name,
                                           const TableOptions& options, Sought sought) {
  const bool zipped = is_zip(bytes);
  const std::string text = zipped ? "" : decode_text(bytes, name);
  try {
    return zipped ? series_of_layout(workbook_blocks(bytes), options, sought)
                  : read_series(text, options, sought);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

std::vector<TableSeries> read_series_file(const std::string& file, const TableOptions& options,
                                          Sought sought) {
  return read_series_bytes(read_bytes(file, most_table_bytes),
                           file == "-" ? "standard input" : file, options, sought);
}

}  // namespace fdverify
