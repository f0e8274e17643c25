#include <fmt/core.h>

#include <algorithm>

#include "external/delivery.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/verify.hpp"

namespace fdverify {
namespace {

/// The level's nodes. A periodic solver may well keep node n as a copy of node 0.
std::vector<std::vector<double>> implied_coordinates(const Problem& problem,
                                                     const Resolution& resolution,
                                                     std::size_t value_count) {
  Points nodes = grid_points(problem, resolution);
  const std::size_t expected = nodes.size() * problem.unknowns.size();
  if (value_count != expected) {
    Points::Arrays axes;
    for (const Interval& side : problem.space) {
      axes.push_back(grid_nodes(side, resolution.n, false, resolution.map));
    }
    nodes = Points::tensor(std::move(axes), problem);
  }
  if (value_count != nodes.size() * problem.unknowns.size()) {
    throw InputError(fmt::format(
        "the solver returned {} values, but the nodes of n = {} need {}. Return the boundary "
        "nodes too, or a Solution with its coordinates.",
        value_count, resolution.n, expected));
  }
  std::vector<std::vector<double>> coordinates(nodes.dimension());
  for (std::size_t d = 0; d < coordinates.size(); ++d) {
    coordinates[d].resize(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) coordinates[d][i] = nodes.coordinate(d, i);
  }
  return coordinates;
}

SolverOutput as_output(Solution solution, const Problem& problem, const Resolution& resolution) {
  const Rounding rounding{.relative = std::max(solution.precision, Rounding{}.relative)};
  const bool implied = solution.coordinates.empty();
  if (implied) {
    solution.coordinates = implied_coordinates(problem, resolution, solution.values.size());
  }
  const std::size_t count = solution.coordinates.front().size();
  if (solution.coordinates.size() != problem.dimension() ||
      std::ranges::any_of(solution.coordinates, [&](const auto& c) { return c.size() != count; }) ||
      solution.values.size() != count * problem.unknowns.size() ||
      (!solution.weights.empty() && solution.weights.size() != count)) {
    throw InputError(fmt::format(
        "the sizes in the Solution disagree: {} points need {} coordinate arrays of that size and "
        "{} values, and as many weights as points or none",
        count, problem.dimension(), count * problem.unknowns.size()));
  }

  SolverOutput output;
  for (std::vector<double>& axis : solution.coordinates) {
    output.coordinates.push_back(
        {.values = std::move(axis), .rounding = implied ? Rounding{} : rounding});
  }
  for (std::size_t k = 0; k < problem.unknowns.size(); ++k) {
    const auto part = std::span(solution.values).subspan(k * count, count);
    output.unknowns.push_back({.values = {part.begin(), part.end()}, .rounding = rounding});
  }
  output.weights = {.values = std::move(solution.weights), .rounding = rounding};
  if (solution.t) output.t = {.values = {*solution.t}, .rounding = rounding};
  return output;
}

class CallableSolver final : public Solver {
 public:
  explicit CallableSolver(Subject::Function function) : function_(std::move(function)) {}

  RunSummary solve(const Problem& problem, const Resolution& resolution,
                   Observer& observer) const override {
    SolverOutput output;
    try {
      output = as_output(function_(problem, resolution), problem, resolution);
    } catch (const InputError& error) {
      return {.message = error.what()};
    } catch (const std::exception& error) {
      return {.message = fmt::format("the solver threw an exception: {}", error.what())};
    }
    return deliver(std::move(output), problem, resolution, observer);
  }

 private:
  Subject::Function function_;
};

}  // namespace

std::shared_ptr<const Solver> Subject::solver_of(Function function) {
  return std::make_shared<CallableSolver>(std::move(function));
}

std::function<double(std::initializer_list<double>)> compile(
    const Expr& e, const std::vector<std::string>& variables) {
  std::vector<Expr> inputs;
  inputs.reserve(variables.size());
  for (const std::string& name : variables) inputs.push_back(variable(name));
  return [program = Program(e, inputs),
          count = inputs.size()](std::initializer_list<double> values) mutable {
    if (values.size() != count) {
      throw InputError(fmt::format("the expression was compiled for {} variables but given {}",
                                   count, values.size()));
    }
    return program(values);
  };
}

}  // namespace fdverify
