#include "grid/box/direct_solver.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fdverify/error.hpp"

namespace fdverify::plane {

void DirectSolver::require_size(std::size_t size) {
  constexpr std::size_t most_unknowns = 400'000;
  if (size <= most_unknowns) return;
  throw InputError(fmt::format("this problem needs a direct solver, which is limited to {} nodes; "
                               "this level has {}",
                               most_unknowns, size),
                   {.key = "refine.n"});
}

// Boundary rows are of size 1 and the others of 1/h^2 or more. Scaled alike, they pivot well.
DirectSolver::DirectSolver(std::size_t size, std::vector<MatrixEntry> entries)
    : row_scales_(size), factors_(std::make_unique<lines::SparseSolver>(size)) {
  for (const MatrixEntry& entry : entries) row_scales_[entry.row] += std::abs(entry.value);
  for (double& scale : row_scales_) scale = scale > 0 ? std::exp2(-std::logb(scale)) : 1;
  for (MatrixEntry& entry : entries) entry.value *= row_scales_[entry.row];
  factors_->factor(entries);
}

void DirectSolver::solve(std::span<double> x) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= row_scales_[i];
  factors_->solve(x);
}

}  // namespace fdverify::plane
