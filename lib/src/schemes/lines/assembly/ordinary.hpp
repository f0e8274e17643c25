#pragma once

#include "fdverify/internal/schemes.hpp"

namespace fdverify::lines {

/// method.time or method.tableau on its own, for equations with no space coordinate. They may be
/// of first or second order, and must be linear in their highest derivatives.
Scheme ordinary_scheme(const Method& method);

}  // namespace fdverify::lines
