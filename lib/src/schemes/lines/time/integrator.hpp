#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fdverify/internal/schemes.hpp"
#include "schemes/lines/time/ode.hpp"

namespace fdverify::lines {

/// The integrator of method.time, or one made of method.tableau, with its order worked out.
/// Throws InputError, with the key, unless exactly one of the two is given and is sound.
Integrator integrator_of(const Method& method);

/// Marches the system from its initial values, in equal steps over the time span. A step whose
/// implicit equations have no solution leaves NaN.
std::unique_ptr<Stepper> start_integrator(const Integrator& integrator,
                                          std::unique_ptr<OdeSystem> system,
                                          std::vector<double> initial, const Interval& time,
                                          std::size_t steps);

/// The values of constant expressions. Throws InputError with this key.
std::vector<double> read_constants(const std::vector<std::string>& texts, const std::string& key);

/// The stages of a step that starts at t = 0.
std::vector<Stage> stages_of(const Butcher& method, double dt);

}  // namespace fdverify::lines
