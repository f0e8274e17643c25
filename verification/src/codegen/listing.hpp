#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "fdverify/problem.hpp"

namespace fdverify {

enum class Datum : std::uint8_t { source, exact, initial, side, boundary };

/// One function to be printed.
struct Definition {
  std::string name{};     ///< "source", "exact_u", "boundary_left"
  std::string latex{};    ///< "f", "u", "g_{\mathrm{left}}"
  std::string comment{};  ///< one line
  Expr value{};
  Datum kind = Datum::source;
  std::string part_of{};  ///< for a side: the name of the function that serves all the sides
};

/// What a solver needs to know of a manufactured problem.
struct Listing {
  std::vector<std::string> variables{};  ///< the arguments of every function
  std::vector<Definition> definitions{};
  std::vector<std::string> warnings{};  ///< such as terms that the solution leaves untested
};

/// An expression in x, y and z, as one in the listing's variables.
Expr in_variables(const Expr& e, const Listing& listing);

/// Throws InputError.
Listing listing_of(const ProblemText& text);

/// What a solver may be handed: the sources, the initial data, each side's values, and `boundary`,
/// the value on the nearest side. The exact solution is no part of it.
Listing data_listing(const Problem& problem);

/// Fills in what a command line leaves unsaid: the unit box in the directions that the texts
/// mention, a time span if they mention t, and 1 for each name that is not declared. Returns those
/// names.
std::vector<std::string> assume_defaults(ProblemText& text);

/// c, c++, fortran, python, julia, matlab, freefem, muparser and latex.
const std::vector<std::string>& source_languages();

/// Throws InputError if the listing calls a function that has no closed form.
std::string print_listing(const Listing& listing, const std::string& language);

/// The same, in the language that the file's extension stands for.
std::string print_file(const Listing& listing, const std::filesystem::path& name);

/// One expression that can stand inside another, with numbers in place of the parameters.
/// `variables` are those of a listing. Throws InputError likewise, or if the text is too long.
std::string print_expression(const Expr& e, const std::vector<std::string>& variables,
                             const std::string& language);

}  // namespace fdverify
