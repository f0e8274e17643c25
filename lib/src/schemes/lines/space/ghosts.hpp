#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "schemes/lines/catalogue.hpp"
#include "schemes/lines/space/line.hpp"

// Every stencil is applied unchanged up to the ends, on values continued to ghost nodes beyond
// them. The continuation is therefore the boundary closure.

namespace fdverify::lines {

inline constexpr std::size_t ghost_count = 3;

/// Ghost k, counted outward, is v_0 + sum weights[k][i]*(v_i - v_0) + of_slope[k]*dv/di, where i
/// counts nodes inward from the end.
struct Extrapolation {
  std::array<std::vector<double>, ghost_count> weights{};
  std::array<double, ghost_count> of_slope{};

  [[nodiscard]] std::size_t nodes() const { return weights[0].size(); }
};

/// For ends where the slope is not known, and where it is.
struct Closure {
  Extrapolation plain{};
  Extrapolation sloped{};
  bool shuns_jumps = false;  ///< falls back to the end's own value where the data are rough
};

/// Closures that keep the space's order and leave no eigenvalue in the right half-plane.
Closure first_derivative_closure(const Space& space);
/// If the equation oscillates, as waves do, the eigenvalues must be real as well.
Closure second_derivative_closure(const Space& space, bool oscillates);

/// How values go on beyond one end.
struct Continuation {
  enum class Kind : std::uint8_t { plain, sloped, constant };
  Kind kind = Kind::plain;
  double slope = 0;  ///< by x
};
using Continuations = std::array<Continuation, 2>;

/// The nodes' values with the ghosts at both ends.
class Padded {
 public:
  /// Throws InputError if the line has too few nodes for the closure.
  Padded(const Line& line, Closure closure);

  /// A periodic line wraps round instead. The result is valid until the next call.
  std::span<const double> operator()(std::span<const double> values,
                                     const Continuations& ends = {});

 private:
  void extrapolate(std::size_t side, const Continuation& end);

  const Line& line_;
  Closure closure_;
  std::vector<double> padded_;
};

}  // namespace fdverify::lines
