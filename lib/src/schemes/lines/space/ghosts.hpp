#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "fdverify/internal/schemes.hpp"
#include "grid/axis.hpp"
#include "grid/ghosts.hpp"

// Every stencil is applied unchanged up to the ends, on values continued to ghost nodes beyond
// them. The continuation is therefore the boundary closure.

namespace fdverify::lines {

inline constexpr std::size_t ghost_count = 3;

/// The ghosts, counted outward, with the slope taken by the node index.
using Extrapolation = std::array<GhostWeights, ghost_count>;

/// For ends where the slope is not known, and where it is.
struct GhostClosure {
  Extrapolation plain{};
  Extrapolation sloped{};
  bool constant_at_jumps = false;  ///< falls back to the end's own value where the data are rough

  /// The most nodes that a ghost reads.
  [[nodiscard]] std::size_t width() const {
    return std::max(plain[0].nodes.size(), sloped[0].nodes.size());
  }
};

/// Closures that keep the space's order and leave no eigenvalue in the right half-plane.
GhostClosure first_derivative_closure(const Space& space);
/// If the equation oscillates, as waves do, the eigenvalues must be real as well.
GhostClosure second_derivative_closure(const Space& space, bool oscillates);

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
  Padded(const Axis& axis, GhostClosure closure);

  /// A periodic line wraps round instead. The result is valid until the next call.
  std::span<const double> operator()(std::span<const double> values,
                                     const Continuations& ends = {});

 private:
  void extrapolate(std::size_t side, const Continuation& end);

  const Axis& axis_;
  GhostClosure closure_;
  std::vector<double> padded_;
};

}  // namespace fdverify::lines
