#pragma once

#include "schemes/core/scheme.hpp"

namespace fdverify {

/// Every named scheme. Where names repeat, the first that accepts a problem solves it.
const std::vector<Scheme>& all_schemes();

/// In lower case, with "-" for a space, "_" or a dash: names that differ in no more are the same.
std::string plain_name(std::string_view name);

/// Why the scheme cannot solve the problem, or nothing if it can.
std::optional<std::string> objection_to(const Scheme& scheme, const Problem& problem);

/// A method, checked against a problem.
struct ChosenScheme {
  Scheme scheme{};
  Method method{};  ///< with names in their usual spelling and every option filled in
};

/// Throws InputError, with the key at fault, if the method is unknown or cannot solve the problem.
ChosenScheme choose_scheme(const Method& method, const Problem& problem);

std::shared_ptr<const Solver> make_solver(ChosenScheme chosen);

// Each folder lists its schemes, one to a line, in its own list.cpp.
std::vector<Scheme> classical_schemes();
std::vector<Scheme> line_schemes();
std::vector<Scheme> plane_schemes();

/// method.space with method.time or method.tableau.
Scheme method_of_lines(const Method& method, const Problem& problem);
/// method.formula, in one and in two dimensions.
Scheme typed_scheme(const Method& method, const Problem& problem);
Scheme typed_plane_scheme(const Method& method, const Problem& problem);

}  // namespace fdverify
