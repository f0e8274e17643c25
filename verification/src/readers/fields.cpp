#include "readers/fields.hpp"

#include <algorithm>

#include "readers/characters.hpp"
#include "readers/number.hpp"

namespace fdverify {
namespace {

/// Just past the quote that closes the one that the text starts with; 0 if there is none.
std::size_t quoted_length(std::string_view text) {
  if (text.empty() || !is_one_of(text.front(), "\"'")) return 0;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] != text.front()) continue;
    if (at + 1 == text.size() || text[at + 1] != text.front()) return at + 1;
    ++at;
  }
  return 0;
}

std::string_view unquoted(std::string_view field) {
  if (field.size() < 2 || quoted_length(field) != field.size()) return field;
  return without_margins(field.substr(1, field.size() - 2));
}

std::size_t word_length(std::string_view text) {
  std::size_t end = quoted_length(text);
  constexpr std::size_t longest_remark = 40;
  if (text.starts_with('(')) end = text.substr(0, longest_remark).find(')') + 1;
  while (end < text.size() && !is_space(text[end])) ++end;
  return end;
}

void split_at_spaces(std::string_view line, std::vector<std::string_view>& fields) {
  bool continues = false;
  for (line = without_margins(line); !line.empty();) {
    const std::string_view word = line.substr(0, word_length(line));
    line = without_margins(line.substr(word.size()));
    if (word == "#" && !fields.empty() && is_digit(fields.back().back())) return;
    // "6.25 × 10⁻²", "32 x 32", "h (mm)" and "6.2e-2 (1.99)" are one field each.
    const bool times = !is_digit(word.front()) && !fields.empty() && !line.empty() &&
                       (word == "×" || word == "x" || word == "·" || word == "*") &&
                       is_digit(fields.back().back()) && is_digit(line.front());
    if (continues || times || (!fields.empty() && is_one_of(word.front(), "(["))) {
      fields.back() = {fields.back().begin(), word.end()};
    } else {
      fields.push_back(word);
    }
    continues = times;
  }
}

void split_at(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  if (separator == '|') {
    line = without_margins(line);
    if (line.starts_with('|')) line.remove_prefix(1);
    if (line.ends_with('|')) line.remove_suffix(1);
  }
  const std::string_view before_remark = without_margins(line.substr(0, line.find(" # ")));
  if (has_text(line, " # ") && !before_remark.empty() && is_digit(before_remark.back())) {
    line = line.substr(0, line.find(" # "));
  }
  while (true) {
    while (line.starts_with(' ')) line.remove_prefix(1);
    std::size_t end = line.find(separator, quoted_length(line));
    while (end != line.npos && end > 0 && line[end - 1] == '\\')
      end = line.find(separator, end + 1);
    fields.push_back(without_margins(line.substr(0, end)));
    if (end == line.npos) return;
    line.remove_prefix(end + 1);
  }
}

/// What a wrong separator leaves of numbers: "10;0", "0.5," or a bar on its own. A label such as
/// "2nd order" is none.
bool is_debris(std::string_view field) {
  if (field.empty()) return false;
  if (field.size() == 1 && is_one_of(field.front(), "&|;,")) return true;
  const auto spells = [](char c) {
    return static_cast<unsigned char>(c) >= 0x80 || (is_letter(c) && !is_one_of(c, "eEdD"));
  };
  return is_digit(field.front()) && field.find_first_of("&|;,\t ") != field.npos &&
         std::ranges::none_of(field, spells);
}

/// 2 for a row of numbers, 1 for a row with a single one, and 0 for anything else.
int row_score(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  if (separator != ' ' && !is_one_of(separator, line)) return 0;
  // "0,0125" is one number.
  if (separator == ',' && line.size() > 1 && line[1] == ',' && parse_printed(line)) return 0;
  split_fields(line, separator, fields);
  std::size_t numbers = 0;
  std::size_t words = 0;
  for (const std::string_view field : fields) {
    if (parse_number(field)) {
      ++numbers;
    } else if (is_debris(field) && (field.data() == line.data() || *(field.data() - 1) != '"')) {
      return 0;
    } else if (std::ranges::any_of(field, is_letter)) {
      ++words;
    }
  }
  if (separator == ' ' && words > numbers) return 0;
  return static_cast<int>(std::min<std::size_t>(numbers, 2));
}

}  // namespace

bool is_comment(std::string_view line) {
  line = without_margins(line);
  return !line.empty() && (is_one_of(line.front(), "#%!") || line.starts_with("//"));
}

std::string_view comment_text(std::string_view line) {
  if (!is_comment(line)) return line;
  return line.substr(std::min(line.find_first_not_of("#%!/ \t"), line.size()));
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=+|:_*~#.,;`\" \t") == line.npos;
}

std::string plain_line(std::string_view line) {
  if (std::ranges::all_of(line, [](char c) { return static_cast<unsigned char>(c) < 0x80; })) {
    return std::string(line);
  }
  // \x01 stands for a space that does not break, until it is known what it stands between.
  const std::string marked = with_replaced(line, {{"−", "-"},
                                                  {"–", "-"},
                                                  {"—", "-"},
                                                  {"‑", "-"},
                                                  {"‐", "-"},
                                                  {"│", "|"},
                                                  {"┃", "|"},
                                                  {"║", "|"},
                                                  {"\u00a0", "\x01"},
                                                  {"\u2009", "\x01"},
                                                  {"\u202f", "\x01"},
                                                  {"\u2007", " "},
                                                  {"\u2002", " "},
                                                  {"\u2003", " "},
                                                  {"\u3000", " "},
                                                  {"\u200b", ""},
                                                  {"\ufeff", ""}});
  std::string plain;
  for (std::size_t i = 0; i < marked.size(); ++i) {
    const std::string_view rest = std::string_view(marked).substr(i);
    if (rest.size() > 2 && (rest.starts_with("\xE2\x94") || rest.starts_with("\xE2\x95"))) {
      plain += '-';  // the rest of the box drawing
      i += 2;
    } else if (rest.size() > 2 && rest.starts_with("\xEF\xBC")) {
      plain += static_cast<char>((rest[2] & 0x3F) + ' ');  // full-width digits and signs
      i += 2;
    } else if (rest.front() == '\x01') {
      const bool thousands = i > 0 && is_digit(marked[i - 1]) &&
                             std::min(rest.find_first_not_of("0123456789", 1), rest.size()) == 4;
      if (!thousands) plain += ' ';
    } else {
      plain += rest.front();
    }
  }
  return plain;
}

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  if (separator == ' ') {
    split_at_spaces(line, fields);
  } else {
    split_at(line, separator, fields);
  }
  for (std::string_view& field : fields) field = unquoted(field);
}

char find_separator(const std::vector<std::string>& lines) {
  std::vector<std::string_view> fields;
  char best = ' ';
  double best_score = 0;
  for (const char separator : {'&', '|', ';', '\t', ',', ' '}) {
    double score = 0;
    for (const std::string& line : lines) {
      if (!is_comment(line)) score += row_score(line, separator, fields);
    }
    // Spaces also find numbers in titles and between tabs, so they have to win clearly.
    if (separator == ' ') score *= 0.6;
    if (score > best_score) {
      best = separator;
      best_score = score;
    }
  }
  return best;
}

}  // namespace fdverify
