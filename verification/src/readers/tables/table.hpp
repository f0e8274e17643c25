#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "readers/tables/blocks.hpp"
#include "readers/tables/roles.hpp"

namespace fdverify {

struct TableColumn {
  std::string name{};
  std::size_t place = 0;  ///< from 1
  Role role = Role::unknown;
  std::vector<TableCell> cells{};

  /// 'L2', or "column 3" if it has no name.
  [[nodiscard]] std::string title() const;
  /// Whether most of its cells that hold anything hold numbers.
  [[nodiscard]] bool is_numeric() const;
  /// NaN where there is no number.
  [[nodiscard]] double value(std::size_t row) const;
  [[nodiscard]] bool varies() const;
  /// Whether all its numbers are whole.
  [[nodiscard]] bool is_whole() const;
};

struct ErrorTable {
  std::vector<TableColumn> columns{};
  std::vector<std::size_t> lines{};   ///< of each row
  std::vector<std::string> titles{};  ///< the text just above each row, other than the header
  std::string doubt{};                ///< why a line that looks like a header was not used
};

struct ErrorTables {
  std::vector<ErrorTable> tables{};
  std::vector<std::string> warnings{};
};

/// Every table in decoded text, with its columns named and their roles known as far as names and
/// values show them. Throws InputError if there is none, or a row does not fit.
ErrorTables read_tables(std::string_view text);

}  // namespace fdverify
