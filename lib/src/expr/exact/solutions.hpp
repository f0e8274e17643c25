#pragma once

#include <numbers>
#include <span>
#include <string_view>
#include <vector>

#include "expr/build.hpp"

/// The named exact solutions, family by family, and the words that their formulas share.
namespace fdverify::exact_solutions {

std::vector<Function> linear_solutions();
std::vector<Function> series_solutions();
std::vector<Function> burgers_solutions();
std::vector<Function> cole_hopf_solutions();
std::vector<Function> travelling_waves();
std::vector<Function> euler_solutions();

using Args = std::span<const Expr>;

inline Expr pi() { return make_parameter("pi", std::numbers::pi); }

/// `yes` where a < b, and `no` elsewhere.
inline Expr if_less(const Expr& a, const Expr& b, const Expr& yes, const Expr& no) {
  return make_call("if", {make_call("<", {a, b}), yes, no});
}

/// t once it is positive, and 1 before: a divisor for the branch that is not taken at the start.
inline Expr started(const Expr& t) { return if_less(0, t, t, 1); }

/// The value of an argument. Throws InputError, with both names, unless it is a finite constant.
double constant_argument(const Expr& e, std::string_view function, std::string_view argument);
/// The same, for one that must be above zero.
double positive_argument(const Expr& e, std::string_view function, std::string_view argument);

}  // namespace fdverify::exact_solutions
