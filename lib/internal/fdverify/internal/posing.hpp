#pragma once

#include <string>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/grid.hpp"

// Manufactured data, and the keys of errors in a problem.

namespace fdverify {

/// Calls `read`, and gives this key to any InputError from it that has none.
template <class Read>
auto at_key(const std::string& key, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    if (!error.place().key.empty()) throw;
    Place place = error.place();
    place.key = key;
    throw InputError(error.what(), place);
  }
}

/// "problem.equation[1]". Item 0 of a value that is not a list is the value itself.
inline std::string item_key(const std::string& key, std::size_t index) {
  return key + "[" + std::to_string(index) + "]";
}

/// The names that data of the problem may use: coordinates, t and parameters, but no unknown.
Scope data_scope(const Problem& problem);

/// The coordinates, ranges and parameters alone, for a case that has no field.
Problem pose_domain(const ProblemText& text);

/// The expression with the exact solution in place of the unknowns.
Expr on_exact(const Expr& e, const PosedProblem& posed);

/// lhs - rhs on the exact solution, and exactly 0 where that solves the equation as it stands.
Expr manufactured_source(const Equation& equation, const PosedProblem& posed);

/// The values at `count` points spread evenly through the domain and the time span, none on the
/// boundary. The points are the same for every expression.
std::vector<double> probe(const Expr& e, const Problem& problem, std::size_t count);

}  // namespace fdverify
