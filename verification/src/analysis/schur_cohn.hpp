#pragma once

#include <optional>
#include <vector>

#include "analysis/polynomial.hpp"

namespace fdverify::analysis {

/// Polynomials in h, dt and the tangents of half the phase angles, which take the slots of shift_x
/// and shift_y. All roots in shift_t of the update lie in the closed unit disc, for all angles,
/// exactly if none of these is ever negative. Nothing if some root always lies outside.
std::optional<std::vector<Polynomial>> schur_cohn_conditions(const Polynomial& update);

}  // namespace fdverify::analysis
