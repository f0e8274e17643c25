#pragma once

#include "fdverify/internal/schemes.hpp"

// The objections that schemes of several families make.

namespace fdverify {

inline Objection other_class(std::string reason) {
  return {std::move(reason), Objection::Kind::problem_class};
}

/// "it has no term like u_xxx".
inline std::string no_such_term(const Expr& atom) {
  return "it has no term like " + to_string(atom);
}

/// Unless the problem is steady, or is not, as given.
std::optional<Objection> time_objection(const Problem& problem, bool steady);

/// Unless the problem is one equation in one unknown.
std::optional<Objection> system_objection(const Problem& problem);

}  // namespace fdverify
