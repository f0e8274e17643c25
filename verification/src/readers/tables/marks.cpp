#include <fmt/core.h>

#include <cmath>

#include "fdverify/error.hpp"
#include "readers/tables/blocks.hpp"

namespace fdverify {
namespace {

bool could_be_thousands(const PrintedNumber& number) {
  return number.mark != 0 && !number.exponent && number.last_place == -3 &&
         std::abs(number.value) >= 1 && std::abs(number.value) < 1000;
}

template <class Test>
bool any_number(const RowBlock& block, Test test) {
  for (const TableRow& row : block) {
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      if (row.cells[c].number && test(*row.cells[c].number, c)) return true;
    }
  }
  return false;
}

/// 0 if the table does not show it.
char decimal_mark(const RowBlock& block, char separator) {
  for (const char mark : {',', '.'}) {
    const auto shows = [&](const PrintedNumber& n, std::size_t) {
      return n.mark == mark && !could_be_thousands(n);
    };
    if (any_number(block, shows)) return mark;
  }
  const auto has = [&](char mark) {
    return any_number(block, [&](const PrintedNumber& n, std::size_t) { return n.mark == mark; });
  };
  if (separator == ';' && has(',')) return ',';
  if (has('.')) return '.';
  const auto ungrouped = [](const PrintedNumber& n, std::size_t) {
    return n.is_integer() && n.value >= 1000;
  };
  return any_number(block, ungrouped) ? ',' : '\0';
}

}  // namespace

void settle_marks(RowBlock& block, char separator) {
  const char decimal = decimal_mark(block, separator);
  std::vector<bool> has_decimals;  // a column that shows the other mark as a decimal one keeps it
  any_number(block, [&](const PrintedNumber& n, std::size_t c) {
    has_decimals.resize(std::max(has_decimals.size(), c + 1));
    if (n.mark != 0 && n.mark != decimal && !could_be_thousands(n)) has_decimals[c] = true;
    return false;
  });
  for (TableRow& row : block) {
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      std::optional<PrintedNumber>& number = row.cells[c].number;
      if (!number || !could_be_thousands(*number) || number->mark == decimal || has_decimals[c])
        continue;
      if (decimal == 0) {
        throw InputError(
            fmt::format("line {}: '{}' may be {:g} or {:.0f}. Write it with a decimal point, or "
                        "without the comma.",
                        row.line, row.cells[c].text, number->value, number->value * 1000));
      }
      number = PrintedNumber{.value = std::round(number->value * 1000), .digits = number->digits};
    }
  }
}

}  // namespace fdverify
