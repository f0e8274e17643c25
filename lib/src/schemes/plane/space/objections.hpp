#pragma once

#include <initializer_list>
#include <optional>

#include "schemes/core/objections.hpp"
#include "schemes/plane/space/equation.hpp"

// The reasons for which the schemes of the plane turn a problem down.

namespace fdverify::plane {

/// Unless the problem is one equation in this many dimensions, and steady or not as given.
std::optional<Objection> class_objection(const Problem& problem, std::size_t dimension,
                                         bool steady);

/// Unless each side has one condition, of one of these kinds.
std::optional<Objection> boundary_objection(const Problem& problem,
                                            std::initializer_list<BoundaryKind> kinds);

/// The problems that a scheme solves.
struct ProblemClass {
  std::size_t dimension = 2;
  int time_derivatives = 1;
  bool (*takes)(const PdeTerm&) = nullptr;  ///< null for every term
  bool nonlinear = false;
};

/// Also if a side lacks the condition that the equation needs there.
std::optional<Objection> objection(const Problem& problem, const ProblemClass& solved);

}  // namespace fdverify::plane
