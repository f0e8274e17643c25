#pragma once

#include <memory>

#include "schemes/lines/space/differences.hpp"

// The method of lines in the plane, with any space and any integrator.

namespace fdverify::plane {

/// Throws InputError, naming the term or the side, if the space cannot make the problem discrete.
/// If the user chose a Riemann flux, every nonlinear speed must be in conservation form.
void check_lines(const Space& space, const Problem& problem, bool flux_given);

std::unique_ptr<Stepper> start_lines(const Problem& problem, const Resolution& resolution,
                                     const Space& space, const Integrator& integrator,
                                     const lines::Options& options);

}  // namespace fdverify::plane
