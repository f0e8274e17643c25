#include <algorithm>
#include <cmath>
#include <string>

#include "readers/characters.hpp"
#include "readers/number.hpp"

namespace fdverify {
namespace {

/// Plain ASCII, with x for every multiplication sign and ^ before every exponent.
std::string without_typesetting(std::string_view text) {
  std::string plain = with_replaced(
      text, {{"⁻", "^-"},        {"⁺", "^+"},      {"⁰", "^0"},
             {"¹", "^1"},        {"²", "^2"},      {"³", "^3"},
             {"⁴", "^4"},        {"⁵", "^5"},      {"⁶", "^6"},
             {"⁷", "^7"},        {"⁸", "^8"},      {"⁹", "^9"},
             {"<sup>", "^"},     {"</sup>", ""},   {"×", "x"},
             {"·", "x"},         {"⋅", "x"},       {"X", "x"},
             {"\\times", "x"},   {"\\cdot", "x"},  {"∞", "inf"},
             {"\\infty", "inf"}, {"\\num", ""},    {"\\textbf", ""},
             {"\\mathbf", ""},   {"\\mathrm", ""}, {"\\texttt", ""},
             {"\\text", ""},     {"\\emph", ""},   {"\\bf", ""},
             {"\\frac", ""},     {"\\tfrac", ""},  {"\\(", ""},
             {"\\)", ""},        {"\\,", " "},     {"\\;", " "},
             {"\\%", ""},        {"%", ""},        {"~", " "},
             {"$", ""},          {"`", ""},        {"}{", has_text(text, "frac") ? "/" : ""},
             {"{", ""},          {"}", ""},        {"’", "'"}});
  while (plain.size() > 2 && is_one_of(plain.front(), "*_") && plain.back() == plain.front()) {
    plain = plain.substr(1, plain.size() - 2);
  }
  plain = with_replaced(without_margins(plain), {{"**", "^"}, {"*", "x"}});

  std::string tight;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const char next = i + 1 < plain.size() ? plain[i + 1] : ' ';
    const bool loose = plain[i] == ' ' && (is_one_of(next, " x^/(") ||
                                           (!tight.empty() && is_one_of(tight.back(), "x^/(-")));
    // Each superscript brought its own ^.
    const std::size_t before = tight.find_last_not_of("0123456789+-");
    const bool repeated = plain[i] == '^' && before != tight.npos && tight[before] == '^';
    if (!loose && !repeated) tight += plain[i];
  }
  return tight;
}

/// "1,048,576", "16 641" or "1.234,5" without the marks between its thousands.
std::optional<PrintedNumber> parse_grouped(std::string_view text) {
  const std::size_t first = text.find_first_of(",. '_");
  if (first == text.npos || first == 0 || text[0] == '0') return std::nullopt;
  if (first > (text[0] == '-' ? 4U : 3U)) return std::nullopt;
  const char mark = text[first];
  std::string plain(text.substr(0, first));
  for (text.remove_prefix(first); text.starts_with(mark); text.remove_prefix(4)) {
    if (text.size() < 4 || !std::ranges::all_of(text.substr(1, 3), is_digit)) return std::nullopt;
    plain += text.substr(1, 3);
  }
  if (!text.empty() && !is_one_of(text.front(), ".,")) return std::nullopt;
  return parse_printed(plain + std::string(text));
}

std::optional<PrintedNumber> parse_with_exponent(std::string_view mantissa,
                                                 std::string_view exponent) {
  if (exponent.starts_with('(') && exponent.ends_with(')')) {
    exponent = exponent.substr(1, exponent.size() - 2);
  }
  return parse_printed(std::string(mantissa) + 'e' + std::string(exponent));
}

/// A count of cells as a product: 32x32, 64x32x1.
std::optional<PrintedNumber> parse_product(std::string_view text) {
  PrintedNumber product{.value = 1};
  for (bool more = true; more;) {
    const std::string_view part = text.substr(0, text.find('x'));
    const std::optional<PrintedNumber> factor = parse_printed(part);
    if (!factor || !factor->is_integer()) return std::nullopt;
    product.value *= factor->value;
    if (factor->value > 1) ++product.dimension;
    more = part.size() < text.size();
    text.remove_prefix(part.size() + (more ? 1 : 0));
  }
  return product;
}

std::optional<PrintedNumber> parse_plain_form(std::string_view text) {
  if (const std::optional<PrintedNumber> number = parse_printed(text)) return number;
  if (const std::size_t at = text.find("x10^"); at != text.npos) {
    return parse_with_exponent(text.substr(0, at), text.substr(at + 4));
  }
  if (const std::size_t at = text.find_first_of("^/"); at != text.npos) {
    const std::optional<PrintedNumber> a = parse_printed(text.substr(0, at));
    const std::optional<PrintedNumber> b = parse_plain_form(text.substr(at + 1));
    if (!a || !b || !a->is_integer()) return std::nullopt;
    if (text[at] == '/') return PrintedNumber{.value = a->value / b->value};
    return PrintedNumber{
        .value = std::pow(a->value, b->value),
        .dimension = b->value == 2 || b->value == 3 ? static_cast<int>(b->value) : 0};
  }
  return has_text(text, "x") ? parse_product(text) : parse_grouped(text);
}

}  // namespace

std::optional<PrintedNumber> parse_number(std::string_view text) {
  if (const std::optional<PrintedNumber> number = parse_printed(text)) return number;
  constexpr std::size_t longest = 100;
  if (text.size() > longest || std::ranges::count(text, '/') > 1) return std::nullopt;

  const std::string plain = without_typesetting(text);
  const std::size_t open = plain.find('(');
  if (open == plain.npos || !plain.ends_with(')') || has_text(plain, "^(")) {
    return parse_plain_form(plain);
  }
  const std::string before = plain.substr(0, open);
  const std::string inside = plain.substr(open + 1, plain.size() - open - 2);
  if (before.starts_with("np.")) return parse_printed(inside);  // np.float64(0.5)
  // 6.25(-2) is an exponent; 6.25e-2 (1.99) is a rate, which is worked out afresh anyway.
  const std::optional<PrintedNumber> scaled = parse_with_exponent(before, inside);
  if (scaled && is_one_of(inside.front(), "+-")) return scaled;
  return parse_plain_form(before);
}

}  // namespace fdverify
