#pragma once

#include <array>
#include <map>
#include <string>

#include "codegen/listing.hpp"

namespace fdverify {

/// Statements that give the name $1 one of two values.
struct Branching {
  std::string choice{};  ///< $2 condition, $3 and $4 the branches' statements, $5 a name for a mask
  std::string store{};   ///< the last statement of a branch: $2 value, $3 mask
};

/// How a programming language writes things. In a pattern, $1, $2, ... stand for the parts.
struct Dialect {
  std::string opening{};  ///< of the file
  std::string closing{};
  /// Goes before the functions if the code calls the key.
  std::map<std::string, std::string> preludes{};
  std::string comment{};
  /// $1 name, $2 arguments, $3 local names, $4 statements. In a language with no assignment, $2 is
  /// the formula.
  std::string function{};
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

  Branching branching{};
  std::string indent = "  ";  ///< of a branch
  /// Where the arguments are arrays, each branch is computed for the points of a mask alone.
  Branching masked{};
  std::string broadcast{};   ///< a statement that gives the argument $1 the shape of $2
  std::string everywhere{};  ///< the one truth value $1 in the shape of $2
  std::string select{};      ///< the array $1 at the points of the mask $2
  /// "if" within one expression, where the usual spelling would let a NaN out of the other branch.
  std::string guard{};

  std::array<std::string, 2> infinities{"-exp(1000.0)", "exp(1000.0)"};
  std::string not_a_number = "sqrt(-1.0)";
  std::string ieee_number = "$1";  ///< the literal $1 as a type whose overflow raises no error
};

/// Throws InputError if there is none.
Dialect dialect_of(const std::string& language);

/// For an expression that stands by itself, where nothing of ours is declared.
Dialect expression_dialect_of(const std::string& language);

std::string print_code(const Listing& listing, const Dialect& dialect);

}  // namespace fdverify
