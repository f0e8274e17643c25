#include <fmt/core.h>

#include <cmath>
#include <set>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/tables/blocks.hpp"

namespace fdverify {
namespace {

bool could_be_thousands(const PrintedNumber& number) {
  return number.mark != 0 && !number.exponent && number.last_place == -3 &&
         std::abs(number.value) >= 1 && std::abs(number.value) < 1000;
}

template <class Visit>
void for_each_number(std::vector<TableRow>& rows, Visit visit) {
  for (TableRow& row : rows) {
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      if (row.cells[c].number) visit(*row.cells[c].number, row, c);
    }
  }
}

void settle_marks(std::vector<TableRow>& rows) {
  std::string seen;                                  // marks
  std::string proven;                                // those that cannot separate thousands
  std::set<std::pair<std::size_t, char>> proven_in;  // and their columns
  bool ungrouped = false;
  for_each_number(rows, [&](const PrintedNumber& number, const TableRow&, std::size_t c) {
    ungrouped = ungrouped || (number.is_integer() && number.value >= 1000);
    seen += number.mark;
    if (could_be_thousands(number)) return;
    proven += number.mark;
    proven_in.emplace(c, number.mark);
  });
  char decimal = ungrouped ? ',' : '\0';  // each later sign is the stronger
  if (is_one_of('.', seen)) decimal = '.';
  if (is_one_of(',', seen) && rows.front().separator == ';') decimal = ',';
  if (is_one_of('.', proven)) decimal = '.';
  if (is_one_of(',', proven)) decimal = ',';

  for_each_number(rows, [&](PrintedNumber& number, const TableRow& row, std::size_t c) {
    if (!could_be_thousands(number) || number.mark == decimal ||
        proven_in.contains({c, number.mark})) {
      return;
    }
    if (decimal == 0) {
      throw InputError(
          fmt::format("line {}: '{}' may be {:g} or {:.0f}. Write it with a decimal point, or "
                      "without the comma.",
                      row.line, row.cells[c].text, number.value, number.value * 1000));
    }
    number = PrintedNumber{.value = std::round(number.value * 1000), .digits = number.digits};
  });
}

}  // namespace

std::optional<int> common_exponent(std::string_view line) {
  line = without_margins(line);
  if (!line.ends_with('*')) return std::nullopt;
  const auto factor = parse_printed(without_margins(line.substr(0, line.size() - 1)));
  if (!factor || !factor->exponent || !line.starts_with("1.0")) return std::nullopt;
  return factor->last_place + factor->digits - 1;
}

void settle_numbers(std::vector<TableRow>& rows) {
  settle_marks(rows);
  std::optional<int> power;
  for (TableRow& row : rows) {
    if (!row.above.empty()) power = common_exponent(row.above.back());
    for (TableCell& cell : row.cells) {
      if (!power || !cell.number) continue;
      // Read afresh, so that 0.07 times 100 is a whole number.
      if (const auto scaled = parse_printed(fmt::format("{}e{}", cell.text, *power))) {
        cell.number = scaled;
        cell.number->exponent = false;  // it still has a fixed number of decimals
      }
    }
  }
}

}  // namespace fdverify
