#pragma once

#include <cstddef>
#include <span>

#include "kernels/three_point.hpp"

namespace fdverify::kernels {

/// A run of nodes, none of them on a wall, to be advanced by some steps. The input and the shape
/// are read for one node a step beyond each end of the run.
struct Sweep {
  const double* in = nullptr;
  double* out = nullptr;
  std::size_t nodes = 0;
  const double* shape = nullptr;       ///< of the source, if there is one
  const double* amplitudes = nullptr;  ///< of the source, for each step
};

/// One step.
void sweep_once(const ThreePointRule& rule, const Sweep& sweep);

inline constexpr std::size_t sweep_step_multiple = 8;
inline constexpr std::size_t sweep_least_nodes = 64;

/// Many steps, a multiple of `sweep_step_multiple`, with the very values that single steps give.
void sweep_many(const ThreePointRule& rule, const Sweep& sweep, std::size_t steps);

}  // namespace fdverify::kernels
