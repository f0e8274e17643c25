#include "readers/solution/solution_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "fdverify/internal/text.hpp"
#include "readers/compression.hpp"
#include "readers/solution/from_arrays.hpp"
#include "readers/solution/from_meshes.hpp"
#include "readers/solution/table.hpp"
#include "readers/text.hpp"

namespace fdverify {
namespace {

bool same_places(const SolverOutput& a, const SolverOutput& b) {
  return std::ranges::equal(a.coordinates, b.coordinates, same_bits) &&
         std::ranges::equal(a.faces, b.faces, same_bits) && same_bits(a.t, b.t);
}

std::vector<SolverOutput> unknowns_from_arrays(const Dataset& dataset, const Roles& roles,
                                               const Problem& problem, const Resolution& resolution,
                                               const Reading& reading) {
  std::vector<SolverOutput> outputs;
  for (std::size_t k = 0; k < roles.unknowns.size(); ++k) {
    if (roles.unknowns[k].pieces.empty()) continue;
    SolverOutput own = unknown_from_arrays(dataset, roles, k, problem, resolution, reading);
    Column values = std::move(own.unknowns.front());
    own.unknowns.assign(roles.unknowns.size(), {});
    auto shared =
        std::ranges::find_if(outputs, [&](auto& other) { return same_places(own, other); });
    if (shared == outputs.end()) shared = outputs.insert(shared, std::move(own));
    shared->unknowns[k] = std::move(values);
  }
  return outputs;
}

SolverOutput solution_in(Dataset dataset, const Problem& problem, const Resolution& resolution,
                         const Reading& reading) {
  for (const auto& [role, name] : reading.fields) {
    if (dataset.meshes.empty() || contains(problem.unknowns, role)) continue;
    throw InputError(fmt::format(
        "its mesh gives the places and the time, so method.fields cannot name {}", role));
  }
  name_columns(dataset, problem, reading);
  const Roles roles = find_roles(dataset, problem, reading);
  std::vector<SolverOutput> outputs =
      dataset.meshes.empty() ? unknowns_from_arrays(dataset, roles, problem, resolution, reading)
                             : unknowns_from_meshes(dataset, roles, problem.dimension());
  if (outputs.empty()) {
    throw InputError(fmt::format("it holds none of the unknowns, only {}", contents_of(dataset)));
  }
  SolverOutput output = std::move(outputs.front());
  outputs.erase(outputs.begin());
  output.others = std::move(outputs);
  return output;
}

std::string text_of_solution(std::string bytes) {
  try {
    return decode_text(std::move(bytes), "");
  } catch (const InputError&) {
    throw InputError(
        "it is in no known format: neither text nor NumPy, VTK, XDMF, HDF5, NetCDF or MATLAB");
  }
}

}  // namespace

SolverOutput read_solution(std::string bytes, Source source, const Problem& problem,
                           const Resolution& resolution, const Reading& reading) {
  std::string_view name;
  try {
    if (is_gzip(bytes)) {
      name = "gzip";
      bytes = inflated(bytes, Wrapper::gzip, source.left());
      source.forget_file();
    }
    const Format* format = find_format(bytes);
    if (format == nullptr) {
      name = {};
      bytes = text_of_solution(std::exchange(bytes, {}));
      format = find_format(bytes);  // it may have been in UTF-16
    }
    name = format != nullptr ? format->name : "text";
    Dataset dataset;
    if (format != nullptr) {
      format->read(std::exchange(bytes, {}), source, dataset);
    } else {
      dataset = read_text_columns(std::exchange(bytes, {}), text_clues(problem, reading));
    }
    return solution_in(std::move(dataset), problem, resolution, reading);
  } catch (const MissingOutput&) {
    throw;
  } catch (const InputError& error) {
    if (name.empty()) throw;
    throw InputError(fmt::format("as {}, {}", name, error.what()));
  }
}

SolverOutput read_solution_file(const std::filesystem::path& file,
                                const std::filesystem::path& folder, const Problem& problem,
                                const Resolution& resolution, const Reading& reading,
                                double limit_bytes) {
  std::string bytes = read_bytes(file, limit_bytes);
  if (bytes.empty()) throw MissingOutput("it is empty");
  return read_solution(std::move(bytes), Source(file, folder, limit_bytes), problem, resolution,
                       reading);
}

void check_column_names(const Reading& reading, const Problem& problem) {
  Dataset table{.is_table = true};
  for (const std::string& name : reading.columns) table.arrays.push_back({.data = {.name = name}});
  const Roles roles = find_roles(table, problem, reading);

  const auto missing = std::ranges::find_if(roles.coordinates, &std::vector<Choice>::empty);
  if (missing == roles.coordinates.end() || reading.grid != GridPlaces::not_given) return;
  // The unknowns alone may be the columns of a file that has its own grid, as Clawpack's has.
  if (reading.columns.size() == problem.unknowns.size() &&
      std::ranges::is_permutation(reading.columns, problem.unknowns)) {
    return;
  }
  throw InputError(fmt::format(
      "none of the columns ({}) is named '{}'; for values without coordinates, set method.grid",
      join(reading.columns),
      problem.axis_name(static_cast<std::size_t>(missing - roles.coordinates.begin()))));
}

}  // namespace fdverify
