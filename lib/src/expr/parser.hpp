#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fdverify/expression.hpp"

namespace fdverify {

struct Sides {
  Expr lhs{};
  std::optional<Expr> rhs{};  ///< absent if the text has no '='
};

/// Reads "lhs = rhs" or "lhs".
Sides parse_sides(std::string_view text, const Scope& scope);

/// The names in a text that are not called as functions, in order of first use.
struct Names {
  std::vector<std::string> differentiated{};  ///< u, from u_xx or u[j,n]
  std::vector<std::string> plain{};           ///< all the others, but for pi
};
/// Declared names are passed over, so that a parameter c_x is not taken for a derivative.
Names scan_names(std::string_view text, const std::vector<std::string>& declared = {});

}  // namespace fdverify
