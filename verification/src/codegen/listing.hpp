#pragma once

#include <string>
#include <vector>

#include "fdverify/problem.hpp"

namespace fdverify {

/// One function to be printed.
struct Definition {
  std::string name{};     ///< "source", "exact_u", "boundary_left"
  std::string latex{};    ///< "f", "u", "g_{\mathrm{left}}"
  std::string comment{};  ///< one line
  Expr value{};
};

/// What a solver needs to know of a manufactured problem.
struct Listing {
  std::vector<std::string> variables{};  ///< the arguments of every function
  std::vector<Definition> definitions{};
  std::vector<std::string> warnings{};  ///< such as terms that the solution leaves untested
};

/// Throws InputError.
Listing listing_of(const ProblemText& text);

/// Fills in what a command line leaves unsaid: the unit box in the directions that the texts
/// mention, a time span if they mention t, and 1 for each name that is not declared. Returns those
/// names.
std::vector<std::string> assume_defaults(ProblemText& text);

/// c, c++, fortran, python, julia, matlab, freefem, muparser and latex.
const std::vector<std::string>& source_languages();

/// Throws InputError if the listing calls a function that has no closed form.
std::string print_listing(const Listing& listing, const std::string& language);

}  // namespace fdverify
