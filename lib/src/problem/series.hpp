#pragma once

#include <cmath>
#include <limits>
#include <map>
#include <valarray>

#include "fdverify/internal/expression.hpp"

// Truncated power series in a small s > 0, with negative and fractional powers.

namespace fdverify::series {

/// A formula's values at a fixed set of points.
using Samples = std::valarray<double>;

/// A formula in the other variables. Its values tell when it is zero, as sin(pi) is.
struct Coefficient {
  Expr formula{};
  Samples values{};
  Samples error{};  ///< a bound on the round-off in the values, in units of the machine's epsilon
};

/// Powers are counted in these parts of 1, so that thirds and decimals add up exactly.
inline constexpr double unit = 720720e3;

/// The sum of coefficient*s^power, + O(s^remainder). With no term and a remainder of minus
/// infinity, nothing is known.
struct Series {
  std::map<double, Coefficient> terms{};
  double remainder = std::numeric_limits<double>::infinity();

  /// The lowest power that may be present.
  [[nodiscard]] double lead() const { return terms.empty() ? remainder : terms.begin()->first; }
};

inline bool all_finite(const Samples& values) { return std::isfinite((0.0 * values).sum()); }

/// The series of e where `name` = at + direction*s, to `depth` powers beyond the lowest of each
/// part. `samples` has the values of each part of e.
Series expand(const Expr& e, const std::string& name, double at, double direction, int depth,
              const ExprMap<Samples>& samples);

}  // namespace fdverify::series
