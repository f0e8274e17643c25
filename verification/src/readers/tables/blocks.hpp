#pragma once

#include <span>

#include "readers/tables/table.hpp"

// From a file's content to tables: first the blocks of rows, then their columns. Each function
// throws InputError for what it cannot read.

namespace fdverify {

struct TableRow {
  std::size_t line = 0;
  std::vector<TableCell> cells{};
  char separator = '\t';
  TableCell label{};                 ///< the words before the numbers, where spaces separate
  std::vector<std::string> above{};  ///< the lines of text between this row and the one before
};

/// Rows that belong under one header.
struct RowBlock {
  std::vector<TableRow> rows{};
  std::vector<std::string> names{};  ///< if the format gives them; else a header is looked for
  std::string unit = "line";         ///< what the rows' `line` counts
  std::string source{};              ///< the sheet or the key, in a file that has several
};

struct TableLayout {
  std::vector<RowBlock> blocks{};
  std::vector<RowBlock> logs{};         ///< what lines such as "n = 10, error = 0.1" amount to
  std::vector<std::string> warnings{};  ///< of numbers that are in no block
};

/// The lines in plain characters, without LaTeX's frame and the brackets of printed arrays.
std::vector<std::string> plain_lines(std::string_view text);

/// Finds the rows among titles, comments, rules and footers, and turns a table that runs across the
/// page. Unless a separator is given, each line is split at the one that suits it.
TableLayout text_blocks(const std::vector<std::string>& lines, char separator = '\0');

/// Nothing if the text is not meant as JSON.
std::optional<TableLayout> json_blocks(std::string_view text);

TableLayout workbook_blocks(const std::string& bytes);

/// For a line such as "n = 10, L2 error: 1e-3", the names with their values.
using Assignments = std::vector<std::pair<std::string, std::string>>;
Assignments assignments_in(std::string_view line);

/// Makes one row for each level from each line's assignments; a level may take several lines.
void add_logs(const std::vector<std::string>& lines, std::vector<Assignments> assigned,
              TableLayout& layout);

/// The power of ten in a line such as "1.0e+02 *", which MATLAB prints above a scaled matrix.
std::optional<int> common_exponent(std::string_view line);

/// Settles what each number means, given the rest of the block: that factor, and whether the mark
/// in 1,024 or 1.024 separates thousands.
void settle_numbers(std::vector<TableRow>& rows);

struct TableHeader {
  std::vector<std::string> names{};  ///< for each column; all empty if there is no header
  std::vector<std::string> lines{};  ///< those that gave the names
  std::string doubt{};               ///< why a line that looks like a header was not used
};

/// For each cell, the one column that it stands in, flush with an edge; empty unless all do.
std::vector<std::size_t> columns_by_position(std::span<const TableCell> cells,
                                             std::span<const TableColumn> columns);

/// Names the columns from the lines above the first row. Their roles are as yet what their values
/// show, since a header may pass over rates and an index. `wanted` are names that the user gave.
TableHeader find_header(const TableRow& first, std::span<const TableColumn> columns,
                        const std::vector<std::string>& wanted);

/// Puts every cell in a column, and gives each column its name and its role.
ErrorTable table_of(RowBlock block, const std::vector<std::string>& wanted);

}  // namespace fdverify
