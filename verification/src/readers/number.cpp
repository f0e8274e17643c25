#include "readers/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "fdverify/internal/text.hpp"
#include "readers/characters.hpp"

namespace fdverify {
namespace {

std::optional<PrintedNumber> parse_non_finite(std::string_view text, double sign) {
  const std::string word = lower_case(text);
  if (word == "inf" || word == "infinity" || word.starts_with("1.#inf")) {
    return PrintedNumber{.value = sign * HUGE_VAL};
  }
  const bool overflowed = word.size() > 2 && word.find_first_not_of('*') == std::string::npos;
  if (overflowed || word == "nan" || word.starts_with("nan(") || word.starts_with("1.#")) {
    return PrintedNumber{.value = std::nan("")};
  }
  return std::nullopt;
}

/// "e-3" or "D+03"; or "-104", where Fortran drops the letter to make room for a third digit.
std::optional<int> parse_exponent(std::string_view text, bool after_mark) {
  if (is_one_of(text.front(), "eEdDqQ")) {
    text.remove_prefix(1);
  } else if (!after_mark || text.size() != 4 || !is_one_of(text.front(), "+-")) {
    return std::nullopt;
  }
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.size() > 4 || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  int power = 0;
  for (const char c : text) power = 10 * power + (c - '0');
  return negative ? -power : power;
}

}  // namespace

double PrintedNumber::unit() const { return digits == 0 ? 0 : std::pow(10.0, last_place); }

std::optional<PrintedNumber> parse_printed(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0 || text.starts_with('+')) text.remove_prefix(1);

  // The digits without their mark, then the exponent, as from_chars wants them.
  constexpr std::size_t longest = 400;  // %f of the largest double
  if (text.empty() || text.size() > longest) return std::nullopt;
  std::array<char, longest + 8> plain;  // NOLINT: filled as far as it is read
  char* end = plain.data();
  PrintedNumber number;
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    const char c = text[at];
    if (is_digit(c)) {
      *end++ = c;
      if (c != '0' || number.digits > 0) ++number.digits;
      if (number.mark != 0) --number.last_place;
    } else if ((c == '.' || c == ',') && number.mark == 0) {
      number.mark = c;
    } else {
      break;
    }
  }
  if (end == plain.data() || (number.mark == ',' && (text[0] == ',' || text[at - 1] == ','))) {
    return parse_non_finite(text, sign);
  }
  if (at < text.size()) {
    const std::optional<int> power = parse_exponent(text.substr(at), number.mark != 0);
    if (!power) return parse_non_finite(text, sign);
    number.last_place += *power;
    number.exponent = true;
  }
  *end++ = 'e';
  end = std::to_chars(end, plain.data() + plain.size(), number.last_place).ptr;
  if (std::from_chars(plain.data(), end, number.value).ec != std::errc{}) {
    number.value = number.digits + number.last_place > 0 ? HUGE_VAL : 0;
  }
  number.value *= sign;
  number.digits = std::max(number.digits, 1);
  return number;
}

}  // namespace fdverify
