#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>

#include "schemes/plane/space/equation.hpp"

// The reasons for which the schemes of the plane turn a problem down.

namespace fdverify::plane {

using Objection = std::optional<std::string>;

/// Unless the problem is one equation in this many dimensions, and steady or not as given.
Objection shape_objection(const Problem& problem, std::size_t dimension, bool steady);

/// "it has no term like u_xxx".
std::string no_such_term(const Expr& atom);

/// Unless each side has one condition, of one of these kinds.
Objection boundary_objection(const Problem& problem, std::initializer_list<BoundaryKind> kinds);

/// The problems that a scheme solves.
struct Reach {
  std::size_t dimension = 2;
  int time_derivatives = 1;
  bool (*takes)(const SpaceTerm&) = nullptr;  ///< null for every term
  bool nonlinear = false;
};

/// Also if a side lacks the condition that the equation needs there.
Objection objection(const Problem& problem, const Reach& reach);

/// As Scheme::objection.
std::function<Objection(const Problem&)> objection_for(const Reach& reach);

}  // namespace fdverify::plane
