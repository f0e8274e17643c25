#pragma once

#include "fdverify/problem.hpp"

namespace fdverify {

/// The variables, unknowns, parameters and definitions that the text declares or implies.
Scope scope_of(const ProblemText& text);

}  // namespace fdverify
