#pragma once

#include <optional>
#include <string>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/schemes.hpp"
#include "schemes/stencil/formula/linear_equation.hpp"

namespace fdverify::typed {

/// method.formula, with its levels renumbered so that the newest is n + 1.
Formula read_formula(const std::string& text, const Problem& problem);

/// The earliest level: 0 for a formula on two.
int oldest_level(const Formula& formula);

/// Why the formula cannot stand for the equation, whatever the boundaries.
std::optional<Objection> mismatch(const Formula& formula, const LinearEquation& equation,
                                  const Problem& problem);

/// What a typed formula declares about itself.
Scheme formula_scheme(const Method& method, const Problem& problem);

}  // namespace fdverify::typed
