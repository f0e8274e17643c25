#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fdverify {

/// What the user says about a table. Columns are given by name, or by number from 1.
struct TableOptions {
  std::string x{};
  std::optional<bool> x_is_count{};  ///< rather than a spacing
  std::vector<std::string> y{};
  std::string by{};
  std::optional<std::size_t> dimension{};
  std::optional<double> ratio{};  ///< of each row's spacing to the next one's
};

struct SeriesPoint {
  double spacing = 0;
  std::size_t n = 0;  ///< intervals in each direction, or steps; 0 if unknown
  double value = 0;
};

/// One column's values over one run of rows, coarsest first.
struct TableSeries {
  std::string name{};
  std::string column{};   ///< its name, if it has one
  std::string reading{};  ///< which columns were used, and how
  bool in_time = false;   ///< the spacing is dt
  std::vector<SeriesPoint> points{};
  double last_decimal = 0;    ///< its place value, if all values end in the same one
  bool lacks_finest = false;  ///< the finest row's cell is empty
  std::vector<std::string> warnings{};
};

enum class Sought : std::uint8_t { errors, quantity };

/// The series in decoded text, JSON too; there is at least one. Where the table can be read in more
/// than one way, throws an InputError that names the option that settles it.
std::vector<TableSeries> read_series(std::string_view text, const TableOptions& options,
                                     Sought sought);

/// The same from text in any encoding or a workbook, with the name in any message.
std::vector<TableSeries> read_series_bytes(const std::string& bytes, const std::string& name,
                                           const TableOptions& options, Sought sought);

/// The same from a file, or from standard input for "-".
std::vector<TableSeries> read_series_file(const std::string& file, const TableOptions& options,
                                          Sought sought);

}  // namespace fdverify
