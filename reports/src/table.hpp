#pragma once

#include <string>
#include <vector>

namespace fdverify::reports {

/// Text as people should read it, with the full number beside it if it is one.
struct Cell {
  std::string text{};
  bool numeric = false;
  double value = 0;
  bool code = false;  ///< something to type, such as a name or a formula
};

struct Table {
  std::string title{};
  std::vector<std::string> columns{};
  std::vector<std::vector<Cell>> rows{};
};

/// Such a column is aligned to the right.
bool is_numeric_column(const Table& table, std::size_t column);

/// The title, if any, and aligned columns for a terminal, each line indented by two spaces.
std::string to_text(const Table& table);

}  // namespace fdverify::reports
