#include "readers/solution/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/text.hpp"
#include "readers/dataset/rounding.hpp"

namespace fdverify {
namespace {

std::vector<std::string> coordinate_names(const Problem& problem) {
  std::vector<std::string> names(problem.dimension());
  for (std::size_t d = 0; d < names.size(); ++d) names[d] = problem.axis_name(d);
  return names;
}

/// What columns without names stand for.
std::vector<std::string> usual_columns(const Problem& problem, bool with_coordinates) {
  std::vector<std::string> names = coordinate_names(problem);
  if (!with_coordinates) names.clear();
  names.insert(names.end(), problem.unknowns.begin(), problem.unknowns.end());
  return names;
}

bool has_names(const Dataset& dataset) {
  return std::ranges::any_of(dataset.arrays, [](const Array& a) { return !a.data.name.empty(); });
}

/// Rows of text as one array, indexed [row][column].
void join_columns(Dataset& table) {
  const std::size_t rows = table.arrays.front().shape.front();
  Array whole{.shape = {rows, table.arrays.size()}, .printed = true};
  for (const Array& column : table.arrays) {
    const std::vector<double>& values = column.data.values;
    whole.data.values.insert(whole.data.values.end(), values.begin(), values.end());
    whole.data.rounding = coarser(whole.data.rounding, column.data.rounding);
  }
  from_column_major(whole);
  table.arrays = {std::move(whole)};
}

/// The first or the last axis counts the columns: that of the likely size, or else the shorter.
void split_into_columns(Dataset& dataset, std::size_t likely) {
  constexpr std::size_t most_columns = 1000;
  const Array whole = squeezed(std::move(dataset.arrays.front()));
  const Shape& shape = whole.shape;
  const bool first_axis =
      shape.back() != likely && (shape.front() == likely || shape.front() < shape.back());
  const std::size_t axis = first_axis ? 0 : shape.size() - 1;
  if (shape[axis] > most_columns) {
    throw InputError(fmt::format(
        "its array has {} columns, but {} were expected: the coordinates, then the values. If it "
        "holds values alone, set method.grid.",
        shape[axis], likely));
  }
  dataset.arrays.clear();
  for (std::size_t c = 0; c < shape[axis]; ++c) {
    dataset.arrays.emplace_back(slice(whole, axis, c)).data.name.clear();
  }
  dataset.is_table = true;
}

/// Whether the file's only array holds the columns of a table, rather than one unknown.
bool holds_columns(const Array& array, std::size_t expected, const Problem& problem,
                   const Reading& reading) {
  const Shape shape = squeezed({.shape = array.shape}).shape;
  if (array.centring != Centring::no_mesh || !array.unreadable.empty()) return false;
  if (expected == 1 && reading.grid != GridPlaces::not_given) return false;
  const bool one_state = problem.dimension() == 0 && shape.front() == expected;
  if (shape.size() < 2 && !one_state) return false;
  if (array.data.name.empty() || !reading.columns.empty()) return true;
  return reading.fields.empty() && !contains(problem.unknowns, array.data.name) &&
         (shape.front() == expected || shape.back() == expected);
}

/// 0, 1, 2, ... or 1, 2, 3, ...
bool counts_rows(const Array& column) {
  const std::vector<double>& values = column.data.values;
  return values.size() > 2 && (values.front() == 0 || values.front() == 1) &&
         std::ranges::adjacent_find(values, [](double a, double b) { return b != a + 1; }) ==
             values.end();
}

void name_in_order(std::vector<Array>& columns, const std::vector<std::string>& names) {
  if (columns.size() != names.size()) {
    throw InputError(fmt::format(
        "it has {} column{}, but {} were expected: {}. Name the columns in a header line or in "
        "method.columns; for values without coordinates, set method.grid.",
        columns.size(), columns.size() == 1 ? "" : "s", names.size(), join(names)));
  }
  for (std::size_t c = 0; c < columns.size(); ++c) columns[c].data.name = names[c];
}

/// The components of a mesh's values, which come again in each piece.
void name_components(Dataset& dataset, const std::vector<std::string>& names) {
  std::vector<std::string> own;
  for (const Array& array : dataset.arrays) {
    const std::string& name = array.data.name;
    if (name != ghost_array && !contains(own, name)) own.push_back(name);
  }
  if (own.size() != names.size()) {
    throw InputError(fmt::format("it has {} columns, {}, but method.columns names {}", own.size(),
                                 join(own), names.size()));
  }
  for (Array& array : dataset.arrays) {
    const auto place = std::ranges::find(own, array.data.name);
    if (place != own.end()) array.data.name = names[static_cast<std::size_t>(place - own.begin())];
  }
}

}  // namespace

TextClues text_clues(const Problem& problem, const Reading& reading) {
  const bool alone = reading.grid != GridPlaces::not_given || problem.dimension() == 0;
  TextClues clues{.names = coordinate_names(problem), .named_columns = reading.columns.size()};
  clues.needed_columns =
      (alone ? 0 : problem.dimension()) + problem.unknowns.size() - reading.may_be_absent.size();
  if (alone) clues.names = usual_columns(problem, true);
  if (problem.dimension() == 0) clues.names.insert(clues.names.end(), {"t", "time"});
  for (const auto& field : reading.fields) clues.names.push_back(field.second);
  return clues;
}

void name_columns(Dataset& dataset, const Problem& problem, const Reading& reading) {
  if (!dataset.meshes.empty()) {
    if (dataset.is_table && !reading.columns.empty()) name_components(dataset, reading.columns);
    return;
  }
  std::vector<Array>& columns = dataset.arrays;
  const bool on_grid = reading.grid != GridPlaces::not_given;
  std::vector<std::string> names =
      reading.columns.empty() ? usual_columns(problem, !on_grid) : reading.columns;
  if (columns.size() == 1 && columns.front().data.name.empty() &&
      !columns.front().unreadable.empty()) {
    throw InputError(fmt::format(
        "its array is {}. Save float64 or float32, with the real and imaginary parts of a complex "
        "solution as two unknowns.",
        columns.front().unreadable));
  }
  const bool by_number = !reading.fields.empty() && reading.columns.empty();
  if (reading.columns.empty() && !by_number && !has_names(dataset)) {
    std::erase_if(columns, [](const Array& column) { return column.unreadable == "text"; });
    if (columns.empty()) throw InputError("it holds no arrays of numbers");
    if (!on_grid && problem.dimension() > 0 && columns.size() == names.size() + 1 &&
        counts_rows(columns.front())) {
      columns.erase(columns.begin());
    }
    if (on_grid && columns.size() != names.size() && columns.front().printed) join_columns(dataset);
    if (on_grid && columns.size() == 1 && names.size() == 1) dataset.is_table = false;
  }
  if (columns.size() == 1 && holds_columns(columns.front(), names.size(), problem, reading)) {
    split_into_columns(dataset, names.size());
  }

  if (has_names(dataset) && (reading.columns.empty() || !dataset.is_table)) return;
  if (by_number) {
    const std::size_t leading = on_grid ? 0 : problem.dimension();
    names.resize(columns.size());
    for (std::size_t c = 0; c < names.size(); ++c) {
      const std::string number = std::to_string(c + 1);
      const bool wanted =
          std::ranges::any_of(reading.fields, [&](auto& field) { return field.second == number; });
      if (c >= leading || wanted || reading.fields.contains(names[c])) names[c] = number;
    }
  } else if (problem.dimension() == 0 && reading.columns.empty() &&
             columns.size() == names.size() + 1) {
    names.insert(names.begin(), "t");
  }
  name_in_order(columns, names);
}

}  // namespace fdverify
