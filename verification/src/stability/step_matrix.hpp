#pragma once

#include <vector>

#include "analysis/fourier.hpp"
#include "analysis/matrix.hpp"
#include "fdverify/internal/schemes.hpp"
#include "stability/rest_state.hpp"

namespace fdverify {

/// The matrix by which one step of the real stepper multiplies a disturbance of all its levels,
/// boundary rows included. Throws InputError if it is too large to find its eigenvalues.
Eigen::MatrixXd step_matrix(const ChosenScheme& chosen, const RestState& rest,
                            const Resolution& grid, double dt);

/// The amplification factors of one step of the real stepper. The problem is periodic, and the
/// angles are multiples of 2*pi/n.
std::vector<analysis::Complex> measured_factors(const ChosenScheme& chosen, const RestState& rest,
                                                const Resolution& grid, double dt,
                                                const analysis::Angles& theta);

double spectral_radius(const Eigen::MatrixXd& step);

/// Whether no eigenvalue lies outside the unit circle by more than rounding explains.
bool eigenvalues_within_circle(const Eigen::MatrixXd& step);

/// The largest max norm of the matrix's powers 1, 2, 4, ... 1024. For a matrix that is not normal
/// it may be huge although every eigenvalue lies inside the circle.
double largest_power(Eigen::MatrixXd power);

}  // namespace fdverify
