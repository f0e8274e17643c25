#pragma once

#include "fdverify/internal/schemes.hpp"

namespace fdverify::lines {

std::vector<Scheme> conservation_law_schemes();
std::vector<Scheme> reaction_diffusion_schemes();
Scheme wave_leapfrog();
Scheme system_upwind();
Scheme system_lax_wendroff();
Scheme schrodinger_crank_nicolson();

/// A value for each option of a space.
using Options = decltype(Method::options);

/// The problem, which check_space has passed, made discrete in this space and marched by this
/// integrator.
std::unique_ptr<Stepper> start_lines(const Problem& problem, const Resolution& resolution,
                                     const Space& space, const Integrator& integrator,
                                     const Options& options = {});

}  // namespace fdverify::lines
