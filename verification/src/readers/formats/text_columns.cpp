#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "readers/characters.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/fields.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/text_header.hpp"

namespace fdverify {
namespace {

constexpr std::size_t sampled_rows = 50;
constexpr std::size_t remembered_lines = 8;  // among which the header is looked for

/// A line's fields. Its pattern has 'n' for each that is a number, and 'w' for any other.
struct SplitLine {
  std::string plain;
  std::vector<std::string_view> fields;
  std::vector<PrintedNumber> numbers;
  std::string pattern;

  void read(std::string_view line, char separator) {
    if (std::ranges::any_of(line, [](char c) { return static_cast<unsigned char>(c) >= 0x80; })) {
      plain = plain_line(line);
      line = plain;
    }
    split_fields(line, separator, fields);
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    numbers.clear();
    pattern.clear();
    for (const std::string_view field : fields) {
      const std::optional<PrintedNumber> number = parse_number(field);
      numbers.push_back(number.value_or(PrintedNumber{}));
      pattern += number ? 'n' : 'w';
    }
  }

  /// Whether it has a number wherever rows of that pattern have one.
  [[nodiscard]] bool fits(std::string_view rows) const {
    return std::ranges::equal(pattern, rows, [](char a, char b) { return a == 'n' || b == 'w'; });
  }
};

bool has_words(std::string_view pattern) { return is_one_of('w', pattern); }

/// The last lines that start with a number, or hold a digit at all, since the solution follows a
/// program's chatter.
std::vector<std::string> last_rows(std::string_view text, bool number_first) {
  std::vector<std::string> rows;
  while (!text.empty() && rows.size() < sampled_rows) {
    const std::size_t start = text.rfind('\n') + 1;
    std::string line = plain_line(text.substr(start));
    text = text.substr(0, start == 0 ? 0 : start - 1);
    const std::size_t first =
        number_first ? line.find_first_not_of("+-.|\"' \t") : line.find_first_of("0123456789");
    if (first != line.npos && is_digit(line[first]) && !is_comment(line)) {
      rows.push_back(std::move(line));
    }
  }
  return rows;
}

struct RowLayout {
  char separator = ' ';
  std::string pattern{};
  std::size_t examples = 0;
};

/// Among rows of numbers alone, or among rows of numbers and words. Of two, the wider.
RowLayout commonest_layout(const std::vector<std::string>& rows, bool with_words) {
  RowLayout layout{.separator = find_separator(rows)};
  std::map<std::string, std::size_t> counts;
  SplitLine split;
  for (const std::string& row : rows) {
    split.read(row, layout.separator);
    if (!is_one_of('n', split.pattern) || has_words(split.pattern) != with_words) continue;
    const std::size_t count = ++counts[split.pattern];
    if (std::pair(count, split.pattern.size()) >
        std::pair(layout.examples, layout.pattern.size())) {
      layout.pattern = split.pattern;
      layout.examples = count;
    }
  }
  return layout;
}

/// From the nearest header above the first row; empty if there is none.
std::vector<std::string> names_above(std::string_view text, const RowLayout& layout,
                                     const TextClues& clues) {
  std::vector<std::string_view> above;
  for (SplitLine split; !text.empty();) {
    const std::string_view line = take_line(text);
    if (is_rule(line)) continue;
    split.read(line, layout.separator);
    if (split.fits(layout.pattern) && !is_comment(line)) break;
    above.push_back(line);
    if (above.size() > remembered_lines) above.erase(above.begin());
  }
  std::vector<std::string> with_index;  // a whole header wins, though it stands further up
  for (auto line = above.rbegin(); line != above.rend(); ++line) {
    std::vector<std::string> names =
        header_names(*line, layout.separator, layout.pattern.size(), clues);
    if (!names.empty() && !names.front().empty()) return names;
    if (with_index.empty()) with_index = std::move(names);
  }
  return with_index;
}

/// The characters from the decimal mark on.
std::size_t fraction_length(std::string_view number) {
  return number.size() - std::min(number.find_first_of(".,"), number.size());
}

std::string_view shortened(std::string_view line) { return without_margins(line).substr(0, 60); }

/// A log has rows of words and numbers too, such as "step 3 t 0.1". So a column of words is
/// believed only if the columns have names, or the numbers beside it are just those needed.
RowLayout find_layout(std::string_view text, const TextClues& clues) {
  RowLayout plain = commonest_layout(last_rows(text, true), false);
  const std::vector<std::string> any = last_rows(text, false);
  RowLayout worded = commonest_layout(any, true);
  if (worded.examples > plain.examples) {
    const auto numbers = static_cast<std::size_t>(std::ranges::count(worded.pattern, 'n'));
    const std::size_t width = worded.pattern.size();
    const bool alone = plain.pattern.size() < clues.needed_columns && worded.examples > 1;
    const bool counted = clues.named_columns > 0
                             ? width == clues.named_columns && plain.pattern.size() != width
                             : alone && numbers == clues.needed_columns && width == numbers + 1;
    const bool headed = (plain.examples == 0 || names_above(text, plain, clues).empty()) &&
                        !names_above(text, worded, clues).empty();
    if (numbers >= clues.needed_columns && (counted || headed)) return worded;
  }
  if (plain.examples > 0) return plain;
  throw NoRows(any.empty()
                   ? "it is text with no rows of numbers"
                   : fmt::format("it is text with no rows of numbers alone, only such as '{}'",
                                 shortened(any.front())));
}

/// Whether a line that is no row of the table was meant as one.
bool is_broken_row(const SplitLine& split, const RowLayout& layout, std::size_t rows) {
  const std::string& pattern = split.pattern;
  const std::size_t first = layout.pattern.find('n');
  if (pattern.size() == layout.pattern.size()) {
    if (pattern[first] == 'n') return true;
    // A missing value, as opposed to a remark such as "time 0.3".
    const std::string word = lower_case(split.fields[first]);
    const bool in_place_of_number = contains({"", "na", "n/a", "none", "null"}, word) ||
                                    is_digit(word.front()) || word.front() == '#';
    return (rows > 0 || first > 0) && in_place_of_number && is_one_of('n', pattern);
  }
  const bool starts_alike = pattern.size() > first && layout.pattern.starts_with(pattern);
  return rows > 0 && !pattern.empty() && (!has_words(pattern) || starts_alike);
}

std::vector<Array> read_rows(std::string_view text, const RowLayout& layout) {
  const bool line_ended = text.ends_with('\n');
  const std::size_t width = layout.pattern.size();
  std::vector<Array> columns(width, {.printed = true});
  const auto lines = static_cast<std::size_t>(std::ranges::count(text, '\n')) + 1;
  for (Array& column : columns) column.data.values.reserve(std::min(lines, text.size() / width));
  std::vector<RoundingEstimate> roundings(width);
  SplitLine split;
  std::size_t rows = 0;
  std::size_t fixed_length = 0;  // of the last number's fraction, if that is the same in all rows
  for (std::size_t line_number = 1; !text.empty(); ++line_number) {
    const std::string_view line = take_line(text);
    if (is_rule(line) || is_comment(line)) continue;
    split.read(line, layout.separator);
    if (!split.fits(layout.pattern)) {
      if (!is_broken_row(split, layout, rows)) continue;
      const std::string message =
          fmt::format("line {} is not a row of {} numbers like the others: '{}'", line_number,
                      std::ranges::count(layout.pattern, 'n'), shortened(line));
      if (text.find_first_not_of(" \t\n") == text.npos) throw MissingOutput(message);
      throw InputError(message);
    }

    // Many programs leave off the last line end, so only a fixed format can show a cut there.
    const std::size_t length = fraction_length(split.fields.back());
    constexpr std::size_t shows_a_format = 4;
    if (text.empty() && !line_ended && rows >= shows_a_format && length < fixed_length &&
        layout.pattern.back() == 'n' && std::isfinite(split.numbers.back().value)) {
      throw MissingOutput(fmt::format("it stops in the middle of a number, on line {}: '{}'",
                                      line_number, shortened(line)));
    }
    fixed_length = rows == 0 || length == fixed_length ? length : 0;
    for (std::size_t c = 0; c < width; ++c) {
      if (layout.pattern[c] != 'n') continue;
      columns[c].data.values.push_back(split.numbers[c].value);
      roundings[c].add(split.numbers[c]);
    }
    ++rows;
  }
  if (rows == 0) throw NoRows("it is text with no rows of numbers");
  for (std::size_t c = 0; c < width; ++c) {
    columns[c].shape = {rows};
    roundings[c].describe(columns[c].data);
    if (layout.pattern[c] != 'n') columns[c].unreadable = "text";
  }
  return columns;
}

}  // namespace

Dataset read_text_columns(std::string_view text, const TextClues& clues) {
  const RowLayout layout = find_layout(text, clues);
  Dataset table{.arrays = read_rows(text, layout), .is_table = true};
  const std::vector<std::string> names = names_above(text, layout, clues);
  const std::vector<double>& first = table.arrays.front().data.values;
  const bool could_be_index =
      std::ranges::all_of(first, [](double v) { return v == std::floor(v); });
  if (!names.empty() && (!names.front().empty() || could_be_index)) {
    for (std::size_t c = 0; c < names.size(); ++c) table.arrays[c].data.name = names[c];
  }
  return table;
}

}  // namespace fdverify
