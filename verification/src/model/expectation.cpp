#include "model/expectation.hpp"

#include "fdverify/internal/expression.hpp"

namespace fdverify {

bool Expectation::needs_levels() const {
  return !stability_limit || order || space_order || time_order || exact || max_error || stable ||
         bounds || !densities.empty() || total_variation || shock_position || cause;
}

std::vector<Expr> density_inputs(const Problem& problem) {
  std::vector<Expr> inputs;
  inputs.reserve(problem.dimension() + 1 + problem.unknowns.size());
  for (std::size_t d = 0; d < problem.dimension(); ++d) inputs.push_back(variable(axis_names[d]));
  inputs.push_back(variable("t"));
  for (const std::string& name : problem.unknowns) inputs.push_back(make_unknown(name));
  return inputs;
}

}  // namespace fdverify
