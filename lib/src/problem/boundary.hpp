#pragma once

#include "fdverify/problem.hpp"

namespace fdverify {

/// The conditions of every side, for a problem whose domain and exact solution are already posed.
std::vector<std::vector<Condition>> read_boundary(const ProblemText& text, const Scope& scope,
                                                  const PosedProblem& posed);

}  // namespace fdverify
