#pragma once

#include <vector>

#include "fdverify/expression.hpp"

namespace fdverify {

struct SeparatedTerm {
  Expr shape{};      ///< without t
  Expr amplitude{};  ///< in t alone
};

/// The expression as a sum of a few products shape*amplitude, or nothing if it is not one.
std::vector<SeparatedTerm> separate(const Expr& e);

/// The largest parts of e that hold some of these variables and no others.
std::vector<Expr> parts_in(const Expr& e, const std::vector<std::string>& variables);

}  // namespace fdverify
