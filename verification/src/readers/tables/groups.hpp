#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "readers/tables/table.hpp"

namespace fdverify {

/// The rows of one of the series stacked in a table.
struct RowGroup {
  std::string name{};  ///< empty if the table has only one
  std::vector<std::size_t> rows{};
};

/// Splits by the column `by` if it is given; else by titles, by the one column that tells the
/// series apart, or where the resolution `x` starts again. Either column may be null.
std::vector<RowGroup> group_rows(const ErrorTable& table, const TableColumn* x,
                                 const TableColumn* by);

}  // namespace fdverify
