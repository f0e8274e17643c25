#pragma once

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "readers/solution/solution_file.hpp"
#include "support/program.hpp"

namespace fdverify::testing {

/// What every file holds. It tells the axes apart, and `f` in the scripts is the same function.
inline double stored_field(double x, double y, double z) { return std::exp(x) + 3 * y + 7 * z * z; }

inline Problem unit_box(std::size_t dimension, const std::vector<std::string>& unknowns = {"u"},
                        const char* boundary = "dirichlet") {
  ProblemText text{.space = {dimension, {"0", "1"}},
                   .time = {{"0", "0.5"}},
                   .boundary = {{"all", {unknowns.size(), boundary}}}};
  if (std::string_view(boundary) == "periodic") text.boundary["all"].resize(1);
  for (const std::string& name : unknowns) {
    text.equations.push_back(fmt::format("{0}_t = {0}_xx", name));
    text.exact.emplace_back(name, "t");
  }
  if (unknowns.size() > 1) text.boundary = {};
  return pose(text).problem;
}

/// Coordinate d of the place of value i: its point, or the mean of its cell's nodes.
inline double place_of(const SolverOutput& output, std::size_t d, std::size_t i) {
  if (d >= output.coordinates.size() + output.faces.size()) return 0;
  if (!output.faces.empty()) {
    const std::size_t more = output.on_cells ? 1 : 0;
    for (std::size_t faster = 0; faster < d; ++faster)
      i /= output.faces[faster].values.size() - more;
    const std::vector<double>& x = output.faces[d].values;
    i %= x.size() - more;
    return (x[i] + x[i + more]) / 2;
  }
  const std::vector<double>& x = output.coordinates[d].values;
  if (!output.on_cells) return x.at(i);
  double sum = 0;
  for (const std::size_t node : output.cells[i]) sum += x.at(node);
  return sum / static_cast<double>(output.cells[i].size());
}

/// Unknown k has so many values, and each is `factor` times the field at its place.
inline void check_field(const SolverOutput& output, std::size_t count, double within = 1e-13,
                        std::size_t k = 0, double factor = 1) {
  const std::vector<double>& values = output.unknowns.at(k).values;
  BOOST_TEST_REQUIRE(values.size() == count);
  double worst = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double error =
        std::abs(values[i] - factor * stored_field(place_of(output, 0, i), place_of(output, 1, i),
                                                   place_of(output, 2, i)));
    if (!(error <= worst)) worst = std::isnan(error) ? HUGE_VAL : error;
  }
  BOOST_TEST(worst <= within);
}

/// Files that a Python script writes, at n = 4.
class Files : public Scratch {
 public:
  explicit Files(const std::string& script = "") {
    if (script.empty()) return;
    write("write.py", R"(
import numpy as np
def f(x, y=0, z=0): return np.exp(x) + 3 * y + 7 * z * z
nodes = np.arange(5) / 4
centres = nodes[1:] - 1 / 8
def on(*axes): return f(*np.meshgrid(*axes, indexing="ij"))
def put(name, data): open(name, "wb").write(data.encode() if isinstance(data, str) else data)
)" + script);
    const Ran ran = shell("python3 write.py");
    BOOST_TEST_REQUIRE(ran.code == 0, ran.err);
  }

  [[nodiscard]] SolverOutput solution(const std::string& name, const Problem& problem,
                                      const Reading& reading = {}) const {
    return read_solution_file(path() / name, path(), problem, resolution_with_steps(problem, 4, 10),
                              reading, 1e7);
  }

  /// It is refused as unreadable, and not put down to the solver, with this in the message.
  void check_refused(const std::string& name, const Problem& problem, const std::string& part,
                     const Reading& reading = {}) const {
    try {
      static_cast<void>(solution(name, problem, reading));
      BOOST_ERROR(name << " was read");
    } catch (const MissingOutput& error) {
      BOOST_ERROR(name << " counts as missing: " << error.what());
    } catch (const InputError& error) {
      BOOST_TEST(holds(error.what(), part), name << ": '" << error.what() << "' lacks " << part);
    }
  }

  /// At lengths all through it, but for the last `spare` bytes, the file is refused.
  void check_cuts_refused(const std::string& name, const Problem& problem,
                          const std::string& format, std::size_t from, std::size_t spare = 1,
                          std::size_t cuts = 8) const {
    const std::string whole = read(name);
    for (std::size_t k = 0; k <= cuts; ++k) {
      write("cut", whole.substr(0, from + (whole.size() - spare - from) * k / cuts));
      BOOST_TEST_CONTEXT(name << ", cut " << k) { check_refused("cut", problem, format); }
    }
  }
};

}  // namespace fdverify::testing
