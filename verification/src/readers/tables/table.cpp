#include "readers/tables/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/fields.hpp"

namespace fdverify {

void limit_table(std::size_t count, std::size_t most, std::string_view things) {
  if (count <= most) return;
  throw InputError(
      fmt::format("it has more than {} {}; a table has one row for each level", most, things));
}

bool TableCell::is_blank() const {
  if (number) return false;
  const std::string plain = lower_case(readable_name(text));
  return plain.find_first_not_of("-*./() ") == plain.npos ||
         contains({"na", "<na>", "n/a", "#n/a", "none", "null", "missing", "nothing"}, plain);
}

bool TableCell::is_failure() const {
  const std::string word = lower_case(text);
  const auto signs = {"diverg", "unstable", "fail", "blow", "blew",
                      "crash",  "overflow", "#num", "#div"};
  return std::ranges::any_of(signs, [&](const char* sign) { return has_text(word, sign); });
}

TableCell cell_of(std::string_view text) {
  constexpr std::size_t longest = 500;  // characters; beyond any number, name or label
  const bool word = std::ranges::all_of(text, is_letter);  // most of a log, and never typeset
  TableCell cell{std::string(text.substr(0, character_offset(text, longest))),
                 word ? parse_printed(text) : parse_number(text)};
  const std::size_t suffix = text.find_first_not_of("0123456789., ");
  if (cell.number || suffix == 0 || suffix == text.npos) return cell;
  const std::string_view scale = text.substr(suffix);
  const bool thousands = scale == "k" || scale == "K";
  if (thousands || scale == "M" || scale == "million") {
    cell.number = parse_printed(std::string(without_margins(text.substr(0, suffix))) +
                                (thousands ? "e3" : "e6"));
  }
  return cell;
}

std::vector<TableCell> cells_of(std::string_view line, char separator) {
  std::vector<std::string_view> fields;
  split_fields(comment_text(line), separator, fields);
  fields.resize(std::min(fields.size(), 2 * most_table_columns));  // too many, and no more
  std::vector<TableCell> cells;
  cells.reserve(fields.size());
  std::string_view::const_iterator counted = line.begin();
  std::size_t at = 0;
  for (const std::string_view field : fields) {
    TableCell& cell = cells.emplace_back(cell_of(field));
    at += count_characters({counted, field.begin()});
    counted = field.begin();
    cell.begin = at;
    cell.end = at + count_characters(field);
  }
  return cells;
}

std::string TableColumn::title() const {
  return name.empty() ? fmt::format("column {}", place) : fmt::format("'{}'", name);
}

bool TableColumn::is_numeric() const {
  const auto numbers =
      std::ranges::count_if(cells, [](const TableCell& c) { return c.number.has_value(); });
  if (role != Role::error)
    return numbers > 0 && numbers >= std::ranges::count_if(cells, &TableCell::is_word);
  // Errors that cannot be read must not pass for labels, such as the names of norms.
  return numbers > 0 || std::ranges::any_of(cells, [](const TableCell& c) {
           return c.is_failure() || c.text.starts_with('=') ||
                  (c.is_word() && has_text(c.text, ".") && c.text.find_first_of("0123456789") < 2);
         });
}

double TableColumn::value(std::size_t row) const {
  return cells[row].number ? cells[row].number->value : std::nan("");
}

bool TableColumn::varies() const {
  const auto first =
      std::ranges::find_if(cells, [](const TableCell& c) { return c.number.has_value(); });
  return std::any_of(first, cells.end(), [&](const TableCell& cell) {
    return cell.number && cell.number->value != first->number->value;
  });
}

bool TableColumn::is_whole() const {
  return std::ranges::all_of(cells, [](const TableCell& cell) {
    return !cell.number || cell.number->value == std::floor(cell.number->value);
  });
}

bool TableColumn::counts_rows() const {
  if (cells.size() < 3 || !is_whole()) return false;
  const double step = value(1) - value(0);
  if (std::abs(step) != 1 || value(2) - value(1) != step) return false;
  for (std::size_t i = 1; i < cells.size(); ++i) {
    if (value(i) != value(i - 1) + step && value(i) != value(0)) return false;
  }
  return true;
}

bool TableColumn::is_inverse_of(const TableColumn& other) const {
  const auto doubt = [](const TableCell& cell) {
    return cell.number->is_integer() ? 0 : cell.number->unit() / 2 / std::abs(cell.number->value);
  };
  constexpr double arithmetic = 1e-12;
  double lo = 0;
  double hi = HUGE_VAL;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!(value(i) > 0 && other.value(i) > 0)) return false;
    const double product = value(i) * other.value(i);
    const double slack = product * (doubt(cells[i]) + doubt(other.cells[i]) + arithmetic);
    lo = std::max(lo, product - slack);
    hi = std::min(hi, product + slack);
  }
  return lo <= hi;
}

std::string ErrorTable::place(std::size_t row) const {
  return fmt::format("{} {}", unit, lines[row]);
}

const TableColumn* ErrorTable::find(const std::string& wanted) const {
  if (wanted.empty()) return nullptr;
  const auto exact = std::ranges::find(columns, wanted, &TableColumn::name);
  if (exact != columns.end()) return &*exact;
  const std::string squeezed = squeezed_name(wanted);
  const auto loose = std::ranges::find_if(columns, [&](const TableColumn& c) {
    return std::to_string(c.place) == wanted ||
           (!squeezed.empty() && squeezed_name(c.name) == squeezed);
  });
  if (loose != columns.end()) return &*loose;
  // "L2" for "L2 error", if there is only one such.
  const auto starts = [&](const TableColumn& c) {
    return c.role != Role::rate && squeezed_name(c.name) == squeezed + "error";
  };
  return std::ranges::count_if(columns, starts) == 1 ? &*std::ranges::find_if(columns, starts)
                                                     : nullptr;
}

}  // namespace fdverify
