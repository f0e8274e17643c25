#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/exact_form.hpp"

namespace fdverify::analysis {

/// The derivative is the sum of weights[k]*u(points[k]*h), over h to the derivative's order.
struct ExactStencil {
  std::string derivative{};                        ///< "u_xx"
  std::vector<std::vector<std::string>> points{};  ///< each with one or two coordinates
  std::vector<std::string> weights{};
  int divisor_power = 0;
  std::optional<int> order{};  ///< absent if there is no error at all
  /// The leading terms of the difference less the derivative.
  std::vector<DerivativeText> error{};
};

/// Throws InputError if a stencil cannot have so many points.
void check_point_count(std::size_t count);

/// In one dimension; the points may hold parameters, as in -p, 0, q. Throws InputError if they
/// repeat or are too few.
ExactStencil line_stencil(int derivative, const std::vector<Expr>& points);

/// In two dimensions. The weights are exact on as many monomials as the points allow, lowest degree
/// first. Throws InputError if the points repeat or cannot give this derivative.
ExactStencil plane_stencil(const std::array<int, 2>& derivative,
                           const std::vector<std::array<Expr, 2>>& points);

}  // namespace fdverify::analysis
