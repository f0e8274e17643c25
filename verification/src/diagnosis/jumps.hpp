#pragma once

#include <cstdint>
#include <optional>

#include "diagnosis/evidence.hpp"

namespace fdverify {

enum class Roughness : std::uint8_t { smooth, rough_start, kink, jump };

/// The worst that the true solution has: a jump or a kink at the final time, or either at the
/// start. It is read from the exact solution, or else from the initial data and how the runs
/// steepen.
Roughness roughness_of(const Case& study, const Runs& runs, std::size_t unknown);

/// Whether a run has failed already, or would pass but for this.
enum class Benefit : std::uint8_t { none, of_doubt };

/// `shock-speed`, if a front on a line is out of place by a distance that refinement does not
/// shrink.
std::optional<Cause> wrong_front_speed(const Case& study, const Runs& runs, std::size_t unknown,
                                       Benefit benefit = Benefit::none);

/// `discontinuity`, if the solution is rough and the runs still converge to it in the mean.
std::optional<Cause> limited_by_roughness(const Evidence& evidence, Roughness roughness);

}  // namespace fdverify
