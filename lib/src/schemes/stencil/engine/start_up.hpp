#pragma once

#include <memory>

#include "schemes/stencil/engine/recurrence.hpp"

namespace fdverify::classical {

/// Marches a scheme for an equation in u_t from the problem's initial data. Any further levels
/// that it needs come from its own operator in space, accurately enough to keep its order.
std::unique_ptr<Stepper> start_recurrence(Recurrence recurrence, const Mesh& mesh);

/// The same for a three-level scheme for an equation in u_tt. Its first step uses the scheme
/// itself, with the level before the start taken as u[1] - 2*dt*rate.
std::unique_ptr<Stepper> start_recurrence(Recurrence recurrence, const Mesh& mesh,
                                          const Expr& rate);

}  // namespace fdverify::classical
