// A space and a time method as one formula. The integrator gives P(G, Z) = 0 on u_t = (Z/dt)*u, and
// the differences give Z as a ratio of polynomials in the shifts.

#include <fmt/core.h>

#include <Eigen/Core>
#include <algorithm>

#include "analysis/linear_scheme.hpp"
#include "fdverify/internal/schemes.hpp"

namespace fdverify::analysis {
namespace {

using NumberMatrix = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic>;

/// Z takes this slot until it is replaced.
constexpr std::size_t z_slot = slot::d_t;

Number tableau_entry(const std::string& text) {
  return exact_number(parse_expression(text, {.variables = {}}));
}

/// det(I - Z*a), by the Faddeev-LeVerrier recurrence.
Polynomial stage_determinant(const NumberMatrix& a) {
  NumberMatrix m(a.rows(), a.cols());
  Number c = 1;
  Polynomial result = 1;
  for (int k = 1; k <= a.rows(); ++k) {
    for (Number& entry : m.diagonal()) entry = entry + c;
    m = a.lazyProduct(m).eval();
    c = -m.trace() / k;
    result += symbol(z_slot, k) * c;
  }
  return result;
}

/// G = det(I - Z*(a - 1*b))/det(I - Z*a).
Polynomial runge_kutta_polynomial(const Tableau& tableau) {
  const auto row_of = [&](const std::vector<std::string>& texts) {
    NumberMatrix row(1, std::ssize(tableau.b));
    std::transform(texts.begin(), texts.begin() + std::min(std::ssize(texts), row.size()),
                   row.data(), tableau_entry);
    return row;
  };
  NumberMatrix a(tableau.b.size(), tableau.b.size());
  for (Eigen::Index i = 0; i < std::min(a.rows(), std::ssize(tableau.a)); ++i) {
    a.row(i) = row_of(tableau.a[static_cast<std::size_t>(i)]);
  }
  const NumberMatrix less_b = a - row_of(tableau.b).replicate(a.rows(), 1);
  return stage_determinant(a) * symbol(slot::shift_t) - stage_determinant(less_b);
}

Polynomial integrator_polynomial(const Method& method) {
  if (method.tableau) return runge_kutta_polynomial(*method.tableau);
  const Integrator& integrator = find_integrator(method.time);
  if (!integrator.multistep()) return runge_kutta_polynomial(integrator.tableau);
  Polynomial sum;
  for (std::size_t k = 0; k < integrator.alpha.size(); ++k) {
    sum +=
        (tableau_entry(integrator.alpha[k]) - symbol(z_slot) * tableau_entry(integrator.beta[k])) *
        symbol(slot::shift_t, 1 - static_cast<double>(k));
  }
  return sum;
}

Polynomial stencil_polynomial(const IntegerStencil& stencil, std::size_t shift, int direction) {
  Polynomial sum;
  int offset = stencil.first;
  for (const int weight : stencil.weights) {
    sum += symbol(shift, direction * offset++) * (Number(weight) / stencil.divisor);
  }
  return sum;
}

/// The derivative of this order along one axis, for a flow in the given direction.
Fraction difference_form(const Space& space, double order, std::size_t shift, int direction) {
  if (order == 0) return {1};
  if (order > 2) {
    throw InputError(
        fmt::format("{} has differences for first and second derivatives only", space.name));
  }
  const IntegerDifference& difference = order == 1 ? space.first : space.second;
  return {stencil_polynomial(difference.right, shift, direction) * symbol(slot::h, -order) *
              (order == 1 ? direction : 1),
          stencil_polynomial(difference.left, shift, direction)};
}

/// P(Z1)*P(Z2) for the two roots of Z^2 + b*Z = W, with W in the place of Z. Horner's rule brings P
/// to the form A + B*Z.
Polynomial on_both_rates(const Polynomial& p, const Polynomial& b) {
  const Polynomial w = symbol(z_slot);
  Polynomial constant;
  Polynomial linear;
  for (auto k = static_cast<int>(highest_power(p, z_slot)); k >= 0; --k) {
    const Polynomial next = linear * w + coefficient(p, z_slot, k);
    linear = constant - b * linear;
    constant = next;
  }
  return constant * constant - b * constant * linear - w * linear * linear;
}

}  // namespace

Polynomial lines_update(const Method& method, const LinearScheme& scheme) {
  const int order = scheme.pivot_order;
  const Polynomial equation = scheme.on_squares(scheme.equation);
  if (scheme.steady() || order > 2) {
    throw InputError("a space and a time method need an equation in u_t or u_tt");
  }
  const Polynomial rest = coefficient(equation, slot::d_t, 0);
  const Space& space = find_space(method.space);
  Fraction z;  // Z, or Z^2 + b*Z for u_tt
  for (const auto& [x_order, part] : by_power(rest, slot::d_x)) {
    for (const auto& [y_order, c] : by_power(part, slot::d_y)) {
      const int direction = as_number(with_values(c, scheme.symbols))->sign() < 0 ? -1 : 1;
      z = z + Fraction{-c * symbol(slot::dt, order)} *
                  difference_form(space, x_order, slot::shift_x, direction) *
                  difference_form(space, y_order, slot::shift_y, direction);
    }
  }
  Polynomial p = integrator_polynomial(method);
  if (order == 2) p = on_both_rates(p, coefficient(equation, slot::d_t, 1) * symbol(slot::dt));
  const double degree = highest_power(p, z_slot);
  Polynomial update;
  for (const auto& [exponent, c] : by_power(p, z_slot)) {
    update += c * power(z.above, exponent) * power(z.below, degree - exponent);
  }
  return update;
}

}  // namespace fdverify::analysis
