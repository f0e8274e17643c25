#pragma once

#include "codegen/dialect.hpp"
#include "codegen/parts.hpp"

namespace fdverify {

/// The pattern with these parts in place of $1, $2 and so on.
std::string filled(const std::string& pattern, const std::vector<std::string>& parts);

/// Always a double, so that 1/2 is never integer division nor 0.1 a single-precision number.
std::string real_literal(double value, const Dialect& dialect);

/// One node of a portable expression, from the text of its arguments. Not for a name.
Phrase code_phrase(const Expr& e, std::vector<Phrase> args, const Dialect& dialect);

}  // namespace fdverify
