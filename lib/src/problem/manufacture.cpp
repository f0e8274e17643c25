#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/posing.hpp"

namespace fdverify {
namespace {

/// Whether the terms cancel to round-off at every one of the points.
bool cancels(const std::vector<Expr>& terms, const Problem& problem, std::size_t count) {
  constexpr double round_off = 1e-11;  // of the largest term: derivatives lose a few digits
  std::vector<double> sum(count);
  double largest = 0;
  for (const Expr& term : terms) {
    const std::vector<double> values = probe(term, problem, count);
    for (std::size_t i = 0; i < count; ++i) {
      sum[i] += values[i];
      largest = std::max(largest, std::abs(values[i]));
    }
  }
  return std::isfinite(largest) && std::all_of(sum.begin(), sum.end(), [&](double s) {
           return std::abs(s) <= round_off * largest;
         });
}

}  // namespace

std::vector<double> probe(const Expr& e, const Problem& problem, std::size_t count) {
  std::vector<Interval> ranges = problem.space;
  ranges.push_back(problem.time.value_or(Interval{}));
  std::vector<Expr> names;
  std::vector<std::vector<double>> coordinates;
  for (std::size_t d = 0; d < ranges.size(); ++d) {
    names.push_back(variable(d < problem.dimension() ? axis_names[d] : "t"));
    // Multiples of the square roots of primes fill a box evenly and never repeat.
    const double stride = std::sqrt(std::array{2.0, 3.0, 5.0, 7.0}[d]);
    std::vector<double>& axis = coordinates.emplace_back(count);
    for (std::size_t i = 0; i < count; ++i) {
      const double turns = stride * static_cast<double>(i + 1);
      axis[i] = ranges[d].lo + ranges[d].length() * (turns - std::floor(turns));
    }
  }
  const std::vector<std::span<const double>> inputs(coordinates.begin(), coordinates.end());
  std::vector<double> values(count);
  Program(e, names).evaluate(inputs, values);
  return values;
}

Expr on_exact(const Expr& e, const PosedProblem& posed) {
  Substitutions exact;
  for (std::size_t k = 0; k < posed.exact.size(); ++k) {
    exact.emplace(posed.problem.unknowns[k], posed.exact[k]);
  }
  return substitute(e, exact);
}

Expr manufactured_source(const Equation& equation, const PosedProblem& posed) {
  const Expr residual = equation.lhs - equation.rhs;
  Expr source = simplify(on_exact(residual, posed));
  if (is_number(source, 0)) return source;

  std::vector<Expr> terms;
  for (const Term& term : split_terms(expand_derivatives(residual))) {
    terms.push_back(on_exact(term.coefficient * term.atom, posed));
  }
  // A few points settle it for most sources. The many are there to find a narrow one.
  const std::size_t many = std::size_t{256} << (2 * posed.problem.dimension());
  return cancels(terms, posed.problem, 64) && cancels(terms, posed.problem, many) ? 0.0 : source;
}

}  // namespace fdverify
