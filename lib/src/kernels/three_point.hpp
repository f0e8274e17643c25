#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "fdverify/internal/norms.hpp"

namespace fdverify::kernels {

/// How a node's next value follows from its own and its two neighbours'.
struct ThreePointRule {
  /// With f = u^2/2 and s = (u[j] + u[j+1])/2, the Burgers rules are u[j] - lambda*(F[j+1/2] -
  /// F[j-1/2]).
  enum class Kind : std::uint8_t {
    linear,                ///< lower*u[j-1] + centre*u[j] + upper*u[j+1]
    burgers_upwind,        ///< F = f[j] if s >= 0, else f[j+1]
    burgers_lax_wendroff,  ///< F = (f[j] + f[j+1])/2 - (lambda/2)*s*(f[j+1] - f[j])
  };
  Kind kind = Kind::linear;
  double lower = 0;
  double centre = 0;
  double upper = 0;
  double lambda = 0;  ///< dt/h
};

/// A run of nodes, none of them on a wall, to be advanced by some steps. The input and the shape
/// are read for one node a step beyond each end of the run.
struct Sweep {
  const double* in = nullptr;
  double* out = nullptr;
  std::size_t nodes = 0;
  const double* shape = nullptr;       ///< of the source, if there is one
  const double* amplitudes = nullptr;  ///< of the source, for each step
};

/// One step.
void sweep_once(const ThreePointRule& rule, const Sweep& sweep);

inline constexpr std::size_t sweep_step_multiple = 8;
inline constexpr std::size_t sweep_least_nodes = 64;

/// Many steps, a multiple of `sweep_step_multiple`, with the very values that single steps give.
void sweep_many(const ThreePointRule& rule, const Sweep& sweep, std::size_t steps);

/// The nodes at one end, counted inward from the wall at either end. Entries beyond the grid, and
/// those of `after` that stand on a wall, are 0.
struct NearWall {
  static constexpr std::size_t reach = 4;
  std::array<double, reach> before{};
  std::array<double, reach> after{};
};

/// The wall node's value, its source included, at the end of the step from `step` to `step + 1`.
using WallRule = std::function<double(std::size_t step, const NearWall& near)>;

/// The step from `step` to `step + 1` adds shape[j]*amplitude(step) to each node but the walls.
struct StepSource {
  std::span<const double> shape{};
  std::function<double(std::size_t step)> amplitude{};
};

/// The functions are called on the thread that calls `advance`, once a step each. Each sees the
/// steps in order, but one may be several steps ahead of another.
struct ThreePointScheme {
  ThreePointRule rule{};
  WallRule left{};  ///< with both empty, the grid is periodic
  WallRule right{};
  std::vector<StepSource> sources{};
};

/// Marches an explicit three-point scheme. Many steps in one call are several times faster than
/// one at a time; the values depend neither on that nor on the number of threads. The sources'
/// shapes must outlive it and stay as they are.
class ThreePointMarch {
 public:
  ThreePointMarch(ThreePointScheme scheme, std::span<const double> initial);

  void advance(std::size_t from, std::size_t count);

  /// The newest level, which the caller may overwrite. Valid until `advance`.
  [[nodiscard]] std::span<double> values() { return {&now_[halo_], nodes_}; }
  [[nodiscard]] std::span<const double> values() const { return {&now_[halo_], nodes_}; }

 private:
  enum class Side : std::uint8_t { left, right };

  Sweep whole_sweep(std::size_t from, std::size_t steps);
  void single_step(std::size_t step);
  void tiled_steps(std::size_t from, std::size_t steps);
  void march_strip(Side end, std::size_t from, std::size_t steps);

  ThreePointScheme scheme_;
  std::size_t nodes_;
  std::size_t halo_;  ///< the most steps in a tile, and the room at each end of the next three
  AlignedVector now_;
  AlignedVector next_;
  AlignedVector shape_;  ///< of the first source; empty if there is none
  AlignedVector strips_;
  std::vector<double> amplitudes_;
};

}  // namespace fdverify::kernels
