#pragma once

#include <optional>

#include "model/case.hpp"

namespace fdverify {

/// A rule for dt in h, for a built-in or typed scheme on the grids from `coarsest` to `finest`.
///
/// Its power of h is the least at which the scheme is stable and has the claimed order, if any, or
/// else its best. Its constant leaves a margin to the bound, and is none at which the leading error
/// happens to cancel.
Expr default_step(const Case& spec, const Resolution& coarsest, const Resolution& finest,
                  std::optional<double> claimed_order);

}  // namespace fdverify
