#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"
#include "readers/solution/formats.hpp"
#include "readers/solution/rounding.hpp"

namespace fdverify {
namespace {

constexpr std::size_t sampled_rows = 50;
constexpr std::size_t remembered_lines = 8;  // among which the header is looked for

/// A line's fields, and their numbers up to the first field that is none.
struct SplitLine {
  std::string plain;
  std::vector<std::string_view> fields;
  std::vector<PrintedNumber> numbers;

  void read(std::string_view line, char separator) {
    if (std::ranges::any_of(line, [](char c) { return static_cast<unsigned char>(c) >= 0x80; })) {
      plain = plain_line(line);
      line = plain;
    }
    split_fields(line, separator, fields);
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    numbers.clear();
    for (const std::string_view field : fields) {
      const std::optional<PrintedNumber> number = parse_number(field);
      if (!number) break;
      numbers.push_back(*number);
    }
  }
  [[nodiscard]] bool is_row() const { return !fields.empty() && numbers.size() == fields.size(); }
};

/// The last lines that start with a number, since the solution follows a program's chatter.
std::vector<std::string> last_rows(std::string_view text) {
  std::vector<std::string> rows;
  while (!text.empty() && rows.size() < sampled_rows) {
    const std::size_t start = text.rfind('\n') + 1;
    std::string line = plain_line(text.substr(start));
    text = text.substr(0, start == 0 ? 0 : start - 1);
    const std::size_t first = line.find_first_not_of("+-.|\"' \t");
    if (first != line.npos && is_digit(line[first])) rows.push_back(std::move(line));
  }
  return rows;
}

std::size_t commonest_width(const std::vector<std::string>& rows, char separator) {
  std::map<std::size_t, std::size_t, std::greater<>> counts;
  SplitLine split;
  for (const std::string& row : rows) {
    split.read(row, separator);
    if (split.is_row()) ++counts[split.fields.size()];
  }
  if (counts.empty()) return 0;
  return std::ranges::max_element(counts, {}, [](const auto& c) { return c.second; })->first;
}

/// The nearest line with a name for each column, and x among them.
std::vector<std::string> names_above(const std::vector<std::string_view>& above, char separator,
                                     std::size_t width) {
  const auto is_x = [](std::string_view name) {
    return !name.empty() && is_one_of(name[0], "xX") && (name.size() == 1 || !is_letter(name[1]));
  };
  SplitLine split;
  for (auto line = above.rbegin(); line != above.rend(); ++line) {
    for (const char tried : {separator, ',', ' '}) {
      split.read(comment_text(*line), tried);
      if (split.fields.size() == width && std::ranges::any_of(split.fields, is_x)) {
        return {split.fields.begin(), split.fields.end()};
      }
    }
  }
  return std::vector<std::string>(width);
}

/// The characters from the decimal mark on.
std::size_t fraction_length(std::string_view number) {
  return number.size() - std::min(number.find_first_of(".,"), number.size());
}

std::string_view shortened(std::string_view line) { return without_margins(line).substr(0, 60); }

}  // namespace

std::vector<Column> read_text_columns(std::string_view text) {
  const bool line_ended = text.ends_with('\n');
  const std::vector<std::string> sample = last_rows(text);
  const char separator = find_separator(sample);
  const std::size_t width = commonest_width(sample, separator);
  if (width == 0) {
    throw InputError(sample.empty()
                         ? "it has no rows of numbers"
                         : fmt::format("it has no rows of numbers alone, only such as '{}'",
                                       shortened(sample.front())));
  }

  std::vector<Column> columns(width);
  const auto lines = static_cast<std::size_t>(std::ranges::count(text, '\n')) + 1;
  for (Column& column : columns) column.values.reserve(std::min(lines, text.size() / width));
  std::vector<RoundingEstimate> roundings(width);
  std::vector<std::string_view> above;
  SplitLine split;
  std::size_t fixed_length = 0;  // of the last number's fraction, if that is the same in all rows
  for (std::size_t line_number = 1; !text.empty(); ++line_number) {
    const std::string_view line = take_line(text);
    if (is_rule(line)) continue;
    split.read(line, separator);
    const std::size_t rows = columns.front().values.size();
    if (!split.is_row() || split.fields.size() != width) {
      const bool broken_row =
          split.is_row() || (!split.numbers.empty() && split.fields.size() == width);
      if (broken_row && (rows > 0 || !split.is_row())) {
        throw InputError(fmt::format("line {} is not a row of {} numbers like the others: '{}'",
                                     line_number, width, shortened(line)));
      }
      if (rows == 0) above.push_back(line);
      if (above.size() > remembered_lines) above.erase(above.begin());
      continue;
    }

    // Many programs leave off the last line end, so only a fixed format can show a cut there.
    const std::size_t length = fraction_length(split.fields.back());
    constexpr std::size_t shows_a_format = 4;
    if (text.empty() && !line_ended && rows >= shows_a_format && length < fixed_length &&
        std::isfinite(split.numbers.back().value)) {
      throw InputError(fmt::format("it stops in the middle of a number, on line {}: '{}'",
                                   line_number, shortened(line)));
    }
    fixed_length = rows == 0 || length == fixed_length ? length : 0;
    for (std::size_t c = 0; c < width; ++c) {
      columns[c].values.push_back(split.numbers[c].value);
      roundings[c].add(split.numbers[c]);
    }
  }

  const std::vector<std::string> names = names_above(above, separator, width);
  for (std::size_t c = 0; c < width; ++c) {
    columns[c].name = names[c];
    roundings[c].describe(columns[c]);
  }
  return columns;
}

}  // namespace fdverify
