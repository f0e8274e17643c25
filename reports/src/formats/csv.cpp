#include "formats.hpp"
#include "unicode.hpp"

namespace fdverify::reports {

std::string csv_field(const std::string& text) {
  std::string field = one_line(text);
  if (const std::size_t start = field.find_first_not_of(' ');
      start != std::string::npos && field.find_first_of("=+-@") == start) {
    field.insert(0, 1, '\'');
  }
  // Semicolons too, since they separate fields where the decimal mark is a comma.
  if (field.find_first_of(",;\"") == std::string::npos) return field;
  return '"' + replace_all(field, "\"", "\"\"") + '"';
}

std::string to_csv(const Table& table) {
  std::string text;
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    text += (k == 0 ? "" : ",") + csv_field(table.columns[k]);
  }
  text += '\n';
  for (const std::vector<Cell>& row : table.rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      text += (k == 0 ? "" : ",") + (row[k].numeric ? row[k].text : csv_field(row[k].text));
    }
    text += '\n';
  }
  return text;
}

}  // namespace fdverify::reports
