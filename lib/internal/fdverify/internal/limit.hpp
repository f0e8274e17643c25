#pragma once

#include <optional>
#include <string>

#include "fdverify/problem.hpp"

namespace fdverify {

/// Where a formula in x, y, z and t has no value at `name` = `at`, as sin(x)/x has none at 0, this
/// is its limit from within the problem's range, as a formula in the other variables. Nothing if
/// the formula has a value there, or if no finite limit is found.
std::optional<Expr> removable_limit(const Expr& e, const Problem& problem, const std::string& name,
                                    double at);

/// The formula at `name` = `at`: its value, or failing that its limit.
Expr value_or_limit(const Expr& e, const Problem& problem, const std::string& name, double at);

}  // namespace fdverify
