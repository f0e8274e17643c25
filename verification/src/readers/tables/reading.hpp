#pragma once

#include <functional>
#include <span>

#include "readers/tables/series.hpp"
#include "readers/tables/table.hpp"

// From a table to its series: choose the columns, group the rows, and check the result. Where two
// readings are left, these throw an InputError that names the option that settles it.

namespace fdverify {

using ColumnList = std::vector<const TableColumn*>;

/// For messages.
std::string list_columns(const ColumnList& columns);

struct Refinement {
  const TableColumn* column = nullptr;  ///< null if a ratio was given
  bool is_count = false;                ///< it grows as the grid is refined
  std::size_t dimension = 1;            ///< of a count
  bool in_time = false;
  bool kind_stated = false;        ///< the user said whether it is a count
  bool kind_guessed = false;       ///< neither the user nor its name did
  bool dimension_guessed = false;  ///< nor that a count is along one side
  bool may_be_level = false;       ///< nor that 3, 4, 5 are no numbers of levels
};

Refinement choose_refinement(const ErrorTable& table, const TableOptions& options, Sought sought);

ColumnList choose_values(const ErrorTable& table, const TableOptions& options,
                         const Refinement& refinement, Sought sought);

/// The rows of one of the series stacked in a table.
struct RowGroup {
  std::string name{};  ///< empty if the table has only one
  std::vector<std::size_t> rows{};
  ColumnList labels{};  ///< the columns that set it apart
};

/// Splits by the column `by` if it is given; else by titles, by the columns that tell the series
/// apart, or where the resolution `x` starts again. Either column may be null.
std::vector<RowGroup> group_rows(const ErrorTable& table, const TableColumn* x,
                                 const TableColumn* by);

/// Whether the column holds rate(a, b), but for its sign, for most neighbours a and b among the
/// rows, always on the first or always on the second.
bool prints_rates(const TableColumn& column, std::span<const std::size_t> rows,
                  const std::function<double(std::size_t, std::size_t)>& rate);

/// Tries what was guessed against the series of a group, and their orders against those that the
/// table prints. `spacings` has one for each row of the table. Returns the warnings.
std::vector<std::string> check_reading(const ErrorTable& table, const Refinement& refinement,
                                       const RowGroup& group, std::span<const double> spacings,
                                       std::span<const TableSeries> series, Sought sought);

/// All of these steps. The table has the columns that the options name.
std::vector<TableSeries> series_in(const ErrorTable& table, const TableOptions& options,
                                   Sought sought);

}  // namespace fdverify
