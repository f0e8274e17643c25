#pragma once

#include <memory>
#include <span>
#include <vector>

#include "schemes/stencil/engine/recurrence.hpp"
#include "schemes/stencil/engine/weighted_source.hpp"

namespace fdverify::classical {

/// A normalised recurrence with its walls, two or none, and its sources.
struct Assembly {
  Recurrence recurrence{};
  Stencils normalised{};
  int pivot = 0;
  std::vector<WallRules> walls{};
  std::vector<WeightedSource> sources{};
};

/// Whether the scheme is explicit, on three points and two levels, with fixed, uniform weights.
bool suits_three_point_kernel(const Assembly& assembly, std::size_t nodes);

/// Hands such a scheme to the kernel that takes many steps in one pass over the grid.
std::unique_ptr<Stepper> three_point_stepper(Assembly assembly, const Clock& clock,
                                             std::span<const double> initial);

}  // namespace fdverify::classical
