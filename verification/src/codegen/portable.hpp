#pragma once

#include "fdverify/internal/expression.hpp"

namespace fdverify {

inline bool is_truth(const Expr& e) { return e->op == Op::call && e->function->is_comparison(); }
inline bool is_choice(const Expr& e) { return e->op == Op::call && e->function->name == "if"; }

/// The same function in terms that every language has and takes alike. It is a number, every
/// condition in it is a comparison, and no part made of literals alone is one that a compiler
/// rejects. Throws InputError if it calls a function that has no closed form.
Expr portable(const Expr& e);

/// For each node, whether it has a value for all arguments, and so may be computed to no purpose.
ExprMap<bool> harmless_parts(const Expr& e);

}  // namespace fdverify
