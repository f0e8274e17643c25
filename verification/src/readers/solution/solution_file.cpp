#include "readers/solution/solution_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "fdverify/error.hpp"
#include "fdverify/grid.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/characters.hpp"
#include "readers/solution/formats.hpp"
#include "readers/text.hpp"

namespace fdverify {
namespace {

std::vector<std::string> needed_names(const Problem& problem) {
  std::vector<std::string> names(axis_names.begin(), axis_names.begin() + problem.dimension());
  names.insert(names.end(), problem.unknowns.begin(), problem.unknowns.end());
  return names;
}

/// Takes the first column left that has one of the names, perhaps with a unit after it.
std::optional<Column> take_column(std::vector<Column>& columns,
                                  const std::vector<std::string>& names, bool ignore_case) {
  const auto found = std::ranges::find_if(columns, [&](const Column& column) {
    const std::string_view whole = column.name;
    const std::string_view name = without_margins(whole.substr(0, whole.find_first_of("([")));
    return std::ranges::any_of(names, [&](const std::string& wanted) {
      return ignore_case ? lower_case(name) == lower_case(wanted) : name == wanted;
    });
  });
  if (found == columns.end()) return std::nullopt;
  Column column = std::move(*found);
  columns.erase(found);
  return column;
}

SolverOutput assign_columns(std::vector<Column> columns, const Problem& problem) {
  std::vector<std::string> present;
  present.reserve(columns.size());
  for (const Column& column : columns) present.push_back(column.name);

  const std::vector<std::string> needed = needed_names(problem);
  std::vector<std::optional<Column>> found(needed.size());
  for (const bool ignore_case : {false, true}) {
    for (std::size_t i = 0; i < needed.size(); ++i) {
      if (!found[i]) found[i] = take_column(columns, {needed[i]}, ignore_case);
    }
  }
  // x_j, or x1: a name that starts with the coordinate's letter.
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const auto column = std::ranges::find_if(
        columns, [&](const Column& c) { return lower_case(c.name).starts_with(needed[d]); });
    if (found[d] || column == columns.end()) continue;
    found[d] = std::move(*column);
    columns.erase(column);
  }
  SolverOutput output;
  // T is a temperature, and w may be a velocity, if there is nothing else to be the solution.
  const auto unknowns = std::span(found).subspan(problem.dimension());
  const bool unnamed = std::ranges::none_of(unknowns, [](const auto& c) { return c.has_value(); });
  const auto take_optional = [&](Column& target, const std::vector<std::string>& names,
                                 bool any_case) {
    if (!target.values.empty() || (unnamed && columns.size() <= unknowns.size())) return;
    target = take_column(columns, names, any_case).value_or(Column{});
  };
  take_optional(output.t, {"t"}, false);
  take_optional(output.t, {"time"}, true);
  take_optional(output.weights, {"weight", "weights", "volume", "area"}, true);
  take_optional(output.weights, {"w"}, true);
  if (!unnamed) take_optional(output.t, {"t"}, true);
  if (unnamed && columns.size() == unknowns.size()) std::ranges::move(columns, unknowns.begin());

  for (std::size_t i = 0; i < needed.size(); ++i) {
    if (!found[i]) {
      throw InputError(
          fmt::format("none of the columns ({}) is named '{}'", join(present), needed[i]));
    }
    (i < problem.dimension() ? output.coordinates : output.unknowns)
        .push_back(std::move(*found[i]));
  }
  return output;
}

std::string text_of_solution(std::string bytes) {
  try {
    return decode_text(std::move(bytes), "");
  } catch (const InputError&) {
    throw InputError("it is neither text nor a .npy array");
  }
}

}  // namespace

SolverOutput read_solution(std::string bytes, const Problem& problem,
                           const std::vector<std::string>& names) {
  const std::vector<std::string> needed = needed_names(problem);
  const std::vector<std::string>& by_place = names.empty() ? needed : names;
  if (bytes.starts_with("PK\x03\x04")) {
    throw InputError("it is a .npz archive. Write one array, with numpy.save.");
  }
  std::vector<Column> columns = is_npy(bytes)
                                    ? read_npy_columns(std::exchange(bytes, {}), by_place.size())
                                    : read_text_columns(text_of_solution(std::move(bytes)));

  const bool has_header =
      std::ranges::any_of(columns, [](const Column& c) { return !c.name.empty(); });
  if (!names.empty() || !has_header) {
    if (columns.size() != by_place.size()) {
      throw InputError(fmt::format(
          "it has {} column{}, but {} were expected: {}. Name the columns in a header line or in "
          "method.columns.",
          columns.size(), columns.size() == 1 ? "" : "s", by_place.size(), join(by_place)));
    }
    for (std::size_t c = 0; c < columns.size(); ++c) columns[c].name = by_place[c];
  }
  try {
    return assign_columns(std::move(columns), problem);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}. Rename them, in the header or in method.columns.", error.what()));
  }
}

SolverOutput read_solution_file(const std::filesystem::path& file, const std::filesystem::path&,
                                const Problem& problem, const Resolution&, const Reading& reading,
                                double limit_bytes) {
  std::string bytes = read_bytes(file, limit_bytes);
  if (bytes.empty()) throw MissingOutput("it is empty");
  return read_solution(std::move(bytes), problem, reading.columns);
}

void check_column_names(const std::vector<std::string>& names, const Problem& problem) {
  std::vector<Column> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) columns.push_back({.name = name});
  assign_columns(std::move(columns), problem);
}

}  // namespace fdverify
