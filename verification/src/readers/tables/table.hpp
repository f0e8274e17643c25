#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "readers/number.hpp"
#include "readers/tables/roles.hpp"

namespace fdverify {

// Far beyond any study; a file this large is more likely a solution, given by mistake.
inline constexpr std::size_t most_table_bytes = 4'000'000;
inline constexpr std::size_t most_table_rows = 10'000;
inline constexpr std::size_t most_table_columns = 200;
inline constexpr std::size_t most_table_cells = 200'000;
inline constexpr std::size_t most_table_series = 2'000;

/// Throws InputError if the count of these things is above the limit.
void limit_table(std::size_t count, std::size_t most, std::string_view things);

struct TableCell {
  std::string text{};
  std::optional<PrintedNumber> number{};
  std::size_t begin = 0;  ///< the characters that it takes on its line
  std::size_t end = 0;

  /// Empty, or a dash or the like that stands for nothing.
  [[nodiscard]] bool is_blank() const;
  [[nodiscard]] bool is_word() const { return !number && !is_blank(); }
  /// A word such as "diverged".
  [[nodiscard]] bool is_failure() const;
};

/// Reads what parse_number does, and counts such as 200k and 5.3M.
TableCell cell_of(std::string_view text);

/// The cells of a line, or of its text if it is a comment.
std::vector<TableCell> cells_of(std::string_view line, char separator);

struct TableColumn {
  std::string name{};
  std::size_t place = 0;  ///< from 1
  Role role = Role::unknown;
  std::vector<TableCell> cells{};

  /// 'L2', or "column 3" if it has no name.
  [[nodiscard]] std::string title() const;
  /// Whether it is meant to hold numbers, though some cells may not.
  [[nodiscard]] bool is_numeric() const;
  /// NaN where there is no number.
  [[nodiscard]] double value(std::size_t row) const;
  [[nodiscard]] bool varies() const;
  /// Whether all its numbers are whole.
  [[nodiscard]] bool is_whole() const;
  /// Whether it counts up or down by one, perhaps starting again for each series.
  [[nodiscard]] bool counts_rows() const;
  /// Whether this times the other is the same on every row, as far as the digits go.
  [[nodiscard]] bool is_inverse_of(const TableColumn& other) const;
};

struct ErrorTable {
  std::vector<TableColumn> columns{};
  std::vector<std::size_t> lines{};   ///< of each row
  std::vector<std::string> titles{};  ///< the text just above each row, other than the header
  std::string doubt{};                ///< why a line that looks like a header was not used
  std::vector<std::string> warnings{};
  std::string unit = "line";  ///< what `lines` count

  /// "line 3"
  [[nodiscard]] std::string place(std::size_t row) const;
  /// By name or by number; null if there is no such column.
  [[nodiscard]] const TableColumn* find(const std::string& wanted) const;
};

}  // namespace fdverify
