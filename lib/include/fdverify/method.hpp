#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/solver.hpp"

namespace fdverify {

/// A Butcher tableau. Entries are constant expressions, so that "1/6" stays exact.
struct Tableau {
  std::vector<std::vector<std::string>> a{};  ///< short rows end in zeros
  std::vector<std::string> b{};
  std::vector<std::string> c{};  ///< the row sums of a, if empty
};

/// The [method] table of a case file: a scheme, or space with time or a tableau, or a formula.
struct Method {
  std::string scheme{};
  std::string space{};
  std::string time{};
  std::optional<Tableau> tableau{};
  std::string formula{};
  std::map<std::string, std::string> options{};  ///< such as theta or closure
};

/// The built-in solver of this method for problems of this kind. If there is none, throws an
/// InputError that names the term in the way and the schemes that can solve the equation.
std::shared_ptr<const Solver> make_solver(const Method& method, const Problem& problem);

}  // namespace fdverify
