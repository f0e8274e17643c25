#pragma once

#include <optional>
#include <string>

#include "analysis/linear_scheme.hpp"

namespace fdverify::analysis {

/// With dt replaced by the scheme's number, which takes its slot; nothing if that has no symbolic
/// form. `number_names` then prints it.
std::optional<Polynomial> in_number(const Polynomial& p, const LinearScheme& scheme);
SymbolNames number_names(const LinearScheme& scheme);

/// "G = 1 - 4*r*s", or for more than two levels "G^2 + 8*r*s*G - 1 = 0", where s = sin(theta/2)^2;
/// in 2D with s_x, s_y, theta_x and theta_y.
std::string amplification_text(const LinearScheme& scheme);

}  // namespace fdverify::analysis
