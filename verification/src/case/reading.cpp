#include <fmt/core.h>

#include <algorithm>

#include "case/sections.hpp"
#include "readers/solution/solution_file.hpp"

namespace fdverify {
namespace {

std::map<std::string, std::string> read_fields(const Entry& table, const Problem& problem) {
  if (!table.is_table()) {
    table.fail("fields is a table from each unknown to its name in the file",
               fmt::format(R"(such as {{ {} = "U[0]" }})", problem.unknowns.front()));
  }
  std::vector<std::string> roles = problem.unknowns;
  for (std::size_t d = 0; d < problem.dimension(); ++d) roles.push_back(problem.axis_name(d));
  roles.emplace_back("t");
  table.allow_only(roles);
  std::map<std::string, std::string> fields;
  for (const std::string& role : table.names()) {
    const Entry name = table.require(role);
    fields[role] = name.is_text() ? name.text() : std::to_string(name.count(1));
    if (fields[role].empty()) name.fail("the name is empty");
  }
  return fields;
}

}  // namespace

Reading read_reading(const Entry& method, const Problem& problem,
                     const std::vector<std::size_t>& judged) {
  Reading reading;
  for (std::size_t k = 0; k < problem.unknowns.size(); ++k) {
    if (std::ranges::count(judged, k) == 0) reading.may_be_absent.push_back(k);
  }
  if (const std::optional<Entry> fields = method.find("fields")) {
    reading.fields = read_fields(*fields, problem);
  }
  if (const std::optional<Entry> grid = method.find("grid")) {
    if (problem.dimension() == 0) grid->fail("a problem without coordinates has no grid");
    const bool nodes = grid->choice({"centres", "centers", "nodes"}) == "nodes";
    reading.grid = nodes ? GridPlaces::nodes : GridPlaces::centres;
  }
  if (const std::optional<Entry> columns = method.find("columns")) {
    for (const Entry& name : columns->items()) reading.columns.push_back(name.text());
    try {
      check_column_names(reading, problem);
    } catch (const InputError& error) {
      columns->fail(error.what());
    }
  }
  return reading;
}

}  // namespace fdverify
