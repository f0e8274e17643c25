#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "readers/number.hpp"

namespace fdverify {

struct TableCell {
  std::string text{};
  std::optional<PrintedNumber> number{};

  /// Empty, or a dash or the like that stands for nothing.
  [[nodiscard]] bool is_blank() const;
  [[nodiscard]] bool is_word() const { return !number && !is_blank(); }
};

struct TableRow {
  std::size_t line = 0;
  std::vector<TableCell> cells{};
  std::string label{};               ///< the words before the numbers, where spaces separate
  std::vector<std::string> above{};  ///< the lines of text between this row and the one before
};

/// Rows that belong under one header.
using RowBlock = std::vector<TableRow>;

struct TableLayout {
  char separator = ' ';
  std::vector<RowBlock> blocks{};
  std::vector<std::size_t> passed_over{};  ///< lines that have numbers but are no rows
};

/// Finds the rows in decoded text, among titles, comments, rules and footers. A table that runs
/// across the page, or is written as "n = 10, error = 0.1", is turned into the usual rows.
TableLayout find_blocks(std::string_view text);

/// Decides from the rest of the table whether the mark in 1,024 or 1.024 separates thousands, and
/// corrects the numbers where it does. Throws InputError if nothing tells.
void settle_marks(RowBlock& block, char separator);

}  // namespace fdverify
