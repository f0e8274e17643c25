#pragma once

#include <map>
#include <string>

#include "codegen/dialect.hpp"
#include "codegen/identifiers.hpp"

namespace fdverify {

/// The inside of a function.
struct Body {
  std::string declarations{};
  std::string statements{};
  std::string result{};  ///< an expression
};

/// Statements that compute a portable expression. Its common and its long parts are named, and a
/// part that may have no value is computed only where its branch is taken. `arguments` gives each
/// variable's name in the code. Throws InputError if the code would be too long.
Body body_of(const Expr& e, const std::map<std::string, std::string>& arguments, Identifiers names,
             const Dialect& dialect);

}  // namespace fdverify
