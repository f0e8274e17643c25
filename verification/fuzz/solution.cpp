#include <cassert>
#include <cstdint>
#include <string>

#include "readers/solution/solution_file.hpp"

// One target for each format that is parsed here, named by FDVERIFY_FUZZED_FORMAT. Where that is
// empty, any format is taken, text and gzip among them.

#ifndef FDVERIFY_FUZZED_FORMAT
#define FDVERIFY_FUZZED_FORMAT ""
#endif

namespace fdverify {
namespace {

Problem heat_in(std::size_t dimension) {
  return pose({.equations = {"u_t = u_xx"},
               .space = {dimension, {"0", "1"}},
               .time = {{"0", "1"}},
               .exact = {{"", "t"}},
               .boundary = {{"all", {"dirichlet"}}}})
      .problem;
}

/// Each value has its place, and each cell its nodes.
void check_output(const SolverOutput& output) {
  [[maybe_unused]] double places = 1;
  for (const Column& axis : output.faces) {
    places *= static_cast<double>(axis.values.size() - (output.on_cells ? 1 : 0));
  }
  for (const Column& coordinate : output.coordinates) {
    assert(coordinate.values.size() == output.coordinates.front().values.size());
    places = static_cast<double>(output.on_cells ? output.cells.size() : coordinate.values.size());
  }
  assert(places > 0 && static_cast<double>(output.unknowns.at(0).values.size()) == places);
  for ([[maybe_unused]] const std::size_t node : output.cells.nodes) {
    assert(node < output.coordinates.at(0).values.size());
  }
}

/// Any bytes are a solution or an InputError, in each dimension and however they are read. With a
/// `format`, those that start like another are left to its own target.
int read_any_way(const std::uint8_t* data, std::size_t size, std::string_view format) {
  static const std::vector<Problem> problems{heat_in(1), heat_in(2), heat_in(3)};
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  const Format* found = find_format(bytes);
  if (!format.empty() && (found == nullptr || found->name != format)) return -1;
  constexpr double limit_bytes = 2e6;
  for (const Problem& problem : problems) {
    for (const Reading& reading :
         {Reading{}, Reading{.grid = GridPlaces::centres}, Reading{.fields = {{"u", "u[0]"}}}}) {
      try {
        check_output(read_solution(bytes, Source(limit_bytes), problem,
                                   resolution_with_steps(problem, 2, 1), reading));
      } catch ([[maybe_unused]] const InputError& error) {
        assert(*error.what() != '\0');
      }
    }
  }
  return 0;
}

}  // namespace
}  // namespace fdverify

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fdverify::read_any_way(data, size, FDVERIFY_FUZZED_FORMAT);
}
