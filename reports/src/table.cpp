#include "table.hpp"

#include <algorithm>

#include "unicode.hpp"

namespace fdverify::reports {

bool is_numeric_column(const Table& table, std::size_t column) {
  return std::ranges::any_of(table.rows, [&](const std::vector<Cell>& row) {
    return column < row.size() && row[column].numeric;
  });
}

std::string to_text(const Table& table) {
  std::vector<std::vector<std::string>> lines;
  if (!table.columns.empty()) lines.push_back(table.columns);
  for (const std::vector<Cell>& row : table.rows) {
    lines.emplace_back();
    for (const Cell& cell : row) lines.back().push_back(cell.text);
  }

  std::vector<std::size_t> widths;
  for (std::vector<std::string>& line : lines) {
    widths.resize(std::max(widths.size(), line.size()));
    for (std::size_t k = 0; k < line.size(); ++k) {
      line[k] = one_line(line[k]);
      widths[k] = std::max(widths[k], display_width(line[k]));
    }
  }
  std::vector<bool> to_the_right(widths.size());
  for (std::size_t k = 0; k < widths.size(); ++k) to_the_right[k] = is_numeric_column(table, k);

  std::string text = table.title.empty() ? "" : "  " + one_line(table.title) + '\n';
  for (const std::vector<std::string>& line : lines) {
    std::string aligned;
    for (std::size_t k = 0; k < line.size(); ++k) {
      const std::string padding(widths[k] - display_width(line[k]), ' ');
      aligned += "  " + (to_the_right[k] ? padding + line[k] : line[k] + padding);
    }
    text += aligned.substr(0, aligned.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

}  // namespace fdverify::reports
