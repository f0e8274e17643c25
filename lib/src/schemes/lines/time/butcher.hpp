#pragma once

#include <string>
#include <vector>

#include "fdverify/internal/schemes.hpp"
#include "schemes/lines/time/ode.hpp"

namespace fdverify::lines {

/// The values of constant expressions. Throws InputError with this key.
std::vector<double> read_constants(const std::vector<std::string>& texts, const std::string& key);

/// The stages of a step that starts at t = 0.
std::vector<Stage> stages_of(const Butcher& method, double dt);

}  // namespace fdverify::lines
