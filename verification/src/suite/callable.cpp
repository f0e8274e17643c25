#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "external/case_observer.hpp"
#include "external/delivery.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/verify.hpp"
#include "suite/solution_output.hpp"

namespace fdverify {
namespace {

class CallableSolver final : public Solver {
 public:
  explicit CallableSolver(Subject::Function function) : function_(std::move(function)) {}

  RunSummary solve(const Problem& problem, const Resolution& resolution,
                   Observer& observer) const override {
    SolverOutput output;
    std::map<std::string, QuantityValue> quantities;
    try {
      Solution solution = function_(problem, resolution);
      for (const auto& [name, value] : solution.quantities)
        quantities[name] = {value, solution.precision * std::abs(value) / 2};
      const bool has_field = !solution.values.empty() || !solution.unknowns.empty();
      if (problem.unknowns.empty() || (!has_field && !quantities.empty()))
        return {.status = RunStatus::finished, .quantities = std::move(quantities)};
      output = as_output(std::move(solution), problem, resolution, meaning_for(observer).values);
    } catch (const InputError& error) {
      return {.message = error.what()};
    } catch (const std::exception& error) {
      return {.message = fmt::format("the solver threw an exception: {}", error.what())};
    }
    RunSummary summary = deliver(std::move(output), problem, resolution, observer);
    summary.quantities = std::move(quantities);
    return summary;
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
