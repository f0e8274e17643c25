#pragma once

#include "schemes/lines/schemes.hpp"

namespace fdverify::plane {

std::vector<Scheme> central_schemes();
Scheme nine_point();
std::vector<Scheme> biharmonic_schemes();
std::vector<Scheme> heat_theta_schemes();
std::vector<Scheme> convection_theta_schemes();
Scheme heat_adi();
Scheme convection_adi();
Scheme wave_leapfrog();

/// method.formula in two dimensions.
Scheme typed_scheme(const Method& method, const Problem& problem);

// The method of lines in the plane, with any space and any integrator.

/// Throws InputError, naming the term or the side, if the space cannot make the problem discrete.
/// If the user chose a Riemann flux, every nonlinear speed must be in conservation form.
void check_lines(const Space& space, const Problem& problem, bool flux_given);

std::unique_ptr<Stepper> start_lines(const Problem& problem, const Resolution& resolution,
                                     const Space& space, const Integrator& integrator,
                                     const lines::Options& options);

}  // namespace fdverify::plane
