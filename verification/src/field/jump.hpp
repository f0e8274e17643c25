#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "fdverify/problem.hpp"

namespace fdverify {

class Region;

struct Jump {
  double position = 0;
  double left = 0;
  double right = 0;
};

/// The most marked jump of an expression along an axis of the domain at time t, if it has any.
/// Only the part in the region counts.
std::optional<Jump> find_jump(const Expr& e, const Problem& problem, std::size_t axis, double t,
                              const Region* region = nullptr);

/// The few most marked jumps along x, the most marked first.
std::vector<Jump> find_jumps(const Expr& e, const Problem& problem, double t);

}  // namespace fdverify
