#pragma once

#include <memory>

#include "schemes/lines/space/differences.hpp"

namespace fdverify::lines {

/// The problem, which check_space has passed, made discrete in this space and marched by this
/// integrator.
std::unique_ptr<Stepper> start_lines(const Problem& problem, const Resolution& resolution,
                                     const Space& space, const Integrator& integrator,
                                     const Options& options = {});

/// Throws InputError if a Riemann flux has a term that it cannot act on, such as u*u_x.
void require_conservation_form(const Problem& problem);

}  // namespace fdverify::lines
