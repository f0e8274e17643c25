#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

constexpr std::size_t most_characters = 100'000;

/// As typed or pasted, and as the parser sees it; empty for white space. Longest first.
constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"**", "^"}, {"<=", "<="},   {">=", ">="},   {"==", "=="},   {"!=", "!="},   {"+", "+"},
     {"-", "-"},  {"*", "*"},     {"/", "/"},     {"^", "^"},     {"<", "<"},     {">", ">"},
     {"=", "="},  {"(", "("},     {")", ")"},     {"[", "["},     {"]", "]"},     {",", ","},
     {"−", "-"},  {"–", "-"},     {"×", "*"},     {"·", "*"},     {"⋅", "*"},     {"÷", "/"},
     {"≤", "<="}, {"≥", ">="},    {"≠", "!="},    {" ", ""},      {"\t", ""},     {"\n", ""},
     {"\r", ""},  {"\u00A0", ""}, {"\u2009", ""}, {"\u202F", ""}, {"\u200B", ""}, {"\uFEFF", ""}});

/// The bytes of the Latin or Greek letter at the start, or 0.
std::size_t letter_size(std::string_view text) {
  if (text.empty()) return 0;
  const char c = text[0];
  if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_') return 1;
  const bool greek = (c == '\xCE' || c == '\xCF') && character_offset(text, 1) == 2;
  return greek || text.starts_with("µ") ? 2 : 0;
}

Token read_name(std::string_view rest) {
  std::size_t size = 0;
  while (size < rest.size()) {
    const std::size_t step = is_digit(rest[size]) ? 1 : letter_size(rest.substr(size));
    if (step == 0) break;
    size += step;
  }
  const std::string_view name = rest.substr(0, size);
  return {
      .kind = Token::Kind::name, .text = std::string(name == "π" ? "pi" : name), .length = size};
}

Token read_number(std::string_view text, std::size_t start) {
  std::size_t end = start;
  const auto digits = [&] {
    while (end < text.size() && is_digit(text[end])) ++end;
  };
  digits();
  if (text.substr(end).starts_with('.')) ++end;
  digits();
  std::string plain(text.substr(start, end - start));
  if (end < text.size() && std::string_view("eEdD").find(text[end]) != text.npos) {
    for (const std::string_view sign : {"", "+", "-", "−"}) {
      const std::size_t first = end + 1 + sign.size();
      if (!text.substr(end + 1).starts_with(sign) || first >= text.size() ||
          !is_digit(text[first])) {
        continue;
      }
      end = first;
      digits();
      plain += sign.empty() || sign == "+" ? "e" : "e-";
      plain += text.substr(first, end - first);
      break;
    }
  }
  Token token{.kind = Token::Kind::number, .text = plain, .length = end - start};
  if (std::from_chars(plain.data(), plain.data() + plain.size(), token.value).ec != std::errc{}) {
    throw InputError("this number is out of range",
                     {.text = std::string(text), .offset = start, .length = token.length});
  }
  return token;
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  if (const std::size_t size = count_characters(text); size > most_characters) {
    throw InputError(
        fmt::format("the expression has {} characters; the limit is {}", size, most_characters));
  }
  std::vector<Token> tokens;
  std::size_t at = 0;
  const auto add = [&](Token token) {
    token.offset = at;
    at += token.length;
    if (!token.text.empty()) tokens.push_back(std::move(token));
  };
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    const auto* sign = std::find_if(spellings.begin(), spellings.end(),
                                    [rest](const auto& s) { return rest.starts_with(s.first); });
    if (sign != spellings.end()) {
      add({.kind = Token::Kind::sign,
           .text = std::string(sign->second),
           .length = sign->first.size()});
    } else if (is_digit(rest[0]) || (rest[0] == '.' && rest.size() > 1 && is_digit(rest[1]))) {
      add(read_number(text, at));
    } else if (letter_size(rest) > 0) {
      add(read_name(rest));
    } else if (rest.starts_with("²") || rest.starts_with("³")) {
      const int power = rest.starts_with("²") ? 2 : 3;
      add({.kind = Token::Kind::sign, .text = "^"});
      add({.kind = Token::Kind::number,
           .text = std::to_string(power),
           .value = 1.0 * power,
           .length = 2});
    } else {
      throw InputError("this character cannot stand in an expression",
                       {.text = std::string(text),
                        .offset = at,
                        .length = 1,
                        .hint = rest[0] == '\'' ? "write derivatives as u_x or u_xx" : ""});
    }
  }
  tokens.push_back({.offset = text.size()});
  return tokens;
}

}  // namespace fdverify
