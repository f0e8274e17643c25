#pragma once

#include <optional>

#include "diagnosis/defect.hpp"

namespace fdverify {

struct BoundaryFault {
  Cause cause{};
  bool everywhere = false;  ///< on every side, as an error of any other origin could be
};

/// Whether the defect comes from a boundary: a condition is met to too low an order, by enough to
/// explain it; or it is confined to one side.
std::optional<BoundaryFault> find_boundary_fault(const Evidence& evidence, const Defect& defect);

}  // namespace fdverify
