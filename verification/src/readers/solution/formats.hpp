#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "readers/solution/column.hpp"

// Readers for a solver's output, which may have millions of rows. Their errors are InputErrors.

namespace fdverify {

/// The rows of numbers in decoded text, with any lines of words around and between them passed
/// over. A line above the rows that has one name for each column names them. A row that is cut
/// short, or holds something other than numbers, is an error.
std::vector<Column> read_text_columns(std::string_view text);

bool is_npy(std::string_view bytes);

/// A NumPy array of real numbers. The fields of a structured array are its columns. Otherwise the
/// first or the last axis counts them: that of the size `likely_columns`, or else the shorter.
std::vector<Column> read_npy_columns(std::string_view bytes, std::size_t likely_columns);

}  // namespace fdverify
