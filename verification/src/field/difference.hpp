#pragma once

#include <optional>
#include <span>

#include "fdverify/result.hpp"
#include "field/layout.hpp"

namespace fdverify {

class Region;
struct MeshPoint;

/// The integrals that fit values v to a reference r.
struct FitSums {
  double mass = 0;        ///< of 1
  double difference = 0;  ///< of v - r
  double product = 0;     ///< of v*r
  double square = 0;      ///< of v^2

  void add(double weight, double value, double reference) {
    mass += weight;
    difference += weight * (value - reference);
    product += weight * value * reference;
    square += weight * value * value;
  }
};

FitSums fit_sums(std::span<const double> values, std::span<const double> weights,
                 std::span<const double> reference);

/// v becomes factor*v + shift.
struct Adjustment {
  double factor = 1;
  double shift = 0;

  void apply(std::span<double> values) const {
    for (double& value : values) value = factor * value + shift;
  }
};

/// That which brings the values nearest to the reference in L2. None if they are not finite.
Adjustment best_adjustment(UpTo freedom, const FitSums& sums);

/// An interpolant against a reference. The max norm is taken over the quadrature points, the
/// corners and the middles of the cells' edges and faces; h1 is the seminorm.
struct ElementError {
  Errors norms{0, 0, 0, 0};
  FitSums sums{};
  bool reference_is_finite = true;
};

/// Against an expression, which need not be defined where a cell reaches out of the region.
ElementError element_error(const Sites& sites, std::span<const double> values, const Expr& exact,
                           double t, const std::optional<Expr>& measure, const Region& region);

/// Against the interpolant on another mesh, which is extended where the first reaches beyond it.
ElementError element_difference(const Sites& sites, std::span<const double> values,
                                const Sites& other, std::span<const double> other_values,
                                const std::optional<Expr>& measure);

/// The interpolant at one point. That of values on cells is constant in each.
double interpolant_at(const Sites& sites, std::span<const double> values, const MeshPoint& point);

}  // namespace fdverify
