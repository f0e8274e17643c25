#pragma once

#include <string>
#include <vector>

#include "fdverify/method.hpp"
#include "schemes/lines/time/ode.hpp"

namespace fdverify::lines {

using Rows = std::vector<std::vector<double>>;

/// k_i = F(t + c_i*dt, u + dt*sum a_ij*k_j), and then u += dt*sum b_i*k_i.
struct Butcher {
  Rows a{};  ///< square
  std::vector<double> b{};
  std::vector<double> c{};
};

/// Throws InputError, with the key, if the shapes disagree or an entry is no finite constant.
Butcher read_tableau(const Tableau& tableau);

/// The values of constant expressions. Throws InputError with this key.
std::vector<double> read_constants(const std::vector<std::string>& texts, const std::string& key);

/// The order, up to 8, by the condition of every rooted tree. It is taken as 1 at most if c is not
/// the row sums of a.
int order_of(const Butcher& method);

/// The stages of a step that starts at t = 0.
std::vector<Stage> stages_of(const Butcher& method, double dt);

}  // namespace fdverify::lines
