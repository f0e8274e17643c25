#pragma once

#include <optional>

#include "diagnosis/defect.hpp"

namespace fdverify {

/// Whether the defect comes from a boundary: a condition is met to too low an order, by enough to
/// explain it; or it is confined to one side.
std::optional<Cause> find_boundary_fault(const Evidence& evidence, const Defect& defect);

}  // namespace fdverify
