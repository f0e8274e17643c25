#pragma once

#include <map>
#include <string>

#include "codegen/listing.hpp"

namespace fdverify {

/// How a programming language writes things. In a pattern, $1, $2, ... stand for the parts.
struct Dialect {
  std::string opening{};  ///< of the file
  std::string closing{};
  /// Goes before the functions if the code calls the key.
  std::map<std::string, std::string> preludes{};
  std::string comment{};
  std::string function{};  ///< $1 name, $2 arguments, $3 local names, $4 statements
  std::string argument{};  ///< $1
  std::string local{};     ///< $1: a declaration ahead of the statements, if the language has them
  std::string used{};      ///< $1: a statement for each argument that is used, or empty
  std::string unused{};    ///< the same for one that is not
  std::string assignment{};  ///< $1 name, $2 value
  std::string result{};      ///< $1 the function's name, $2 value
  /// $1 value, $2 a coordinate that it lacks: gives the value that coordinate's shape.
  std::string spread{};
  std::string real{};  ///< $1, which has a point or an exponent
  std::string call{};  ///< $1 name, $2 arguments
  /// Operators and functions that differ from the default: "*", "^", "!=", "if", "abs", and
  /// "truth", which makes a comparison a number.
  std::map<std::string, std::string> spellings{};
  std::string
      continuation{};       ///< joins the pieces of a line that is too long, where there is a limit
  bool underscores = true;  ///< may stand in a name
};

/// Throws InputError if there is none.
Dialect dialect_of(const std::string& language);

/// For an expression that stands by itself, where nothing of ours is declared.
Dialect expression_dialect_of(const std::string& language);

std::string print_code(const Listing& listing, const Dialect& dialect);

}  // namespace fdverify
