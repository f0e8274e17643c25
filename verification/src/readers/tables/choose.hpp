#pragma once

#include <string>
#include <vector>

#include "readers/tables/series.hpp"
#include "readers/tables/table.hpp"

// Which columns of a table to use. These throw InputErrors that name the option that settles a
// doubt.

namespace fdverify {

/// By name or by number; null if the table has no such column.
const TableColumn* find_column(const ErrorTable& table, const std::string& wanted);

/// The columns as a list, for messages.
std::string list_columns(const std::vector<const TableColumn*>& columns);

struct Refinement {
  const TableColumn* column = nullptr;  ///< null if a ratio was given
  bool is_count = false;                ///< it grows as the grid is refined
  std::size_t dimension = 1;            ///< of a count
  bool in_time = false;
};

Refinement choose_refinement(const ErrorTable& table, const TableOptions& options, Sought sought);

std::vector<const TableColumn*> choose_values(const ErrorTable& table, const TableOptions& options,
                                              const Refinement& refinement, Sought sought);

}  // namespace fdverify
