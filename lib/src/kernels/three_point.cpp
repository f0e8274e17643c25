// Tiling in time. Over T steps a wall reaches only the T nodes beside it, so those are marched step
// by step in a narrow strip, and all the others take their T steps in one pass through the cache.

#include "kernels/three_point.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "fdverify/internal/parallel.hpp"
#include "kernels/combine.hpp"
#include "kernels/subnormals.hpp"

namespace fdverify::kernels {
namespace {

/// A tile and its source fit a 512 KiB second-level cache.
constexpr std::size_t tile_nodes = 24576;
/// Below these, transposing a tile costs more than it saves.
constexpr std::size_t least_tiled_steps = 8;
constexpr std::size_t least_tiled_nodes = 768;
/// Below this many updates, about 50 microseconds of work, waking a thread does not pay.
constexpr std::size_t least_shared_updates = 1 << 19;

/// Transposing costs in proportion to 1/T and the halos to T/nodes, so the best T is near
/// sqrt(nodes).
std::size_t best_tile_steps(std::size_t nodes) {
  const auto steps = static_cast<std::size_t>(std::sqrt(std::min(nodes, tile_nodes)));
  return std::max(steps / sweep_step_multiple, std::size_t{1}) * sweep_step_multiple;
}

Sweep part_of(const Sweep& sweep, std::size_t first, std::size_t end) {
  return {sweep.in + first, sweep.out + first, end - first,
          sweep.shape ? sweep.shape + first : nullptr, sweep.amplitudes};
}

void sweep_in_tiles(const ThreePointRule& rule, const Sweep& sweep, std::size_t steps) {
  const auto run = [&](const Sweep& part) {
    steps == 1 ? sweep_once(rule, part) : sweep_many(rule, part, steps);
  };
  if (sweep.nodes <= tile_nodes) return run(sweep);
  const std::size_t tiles = (sweep.nodes + tile_nodes - 1) / tile_nodes;
  const auto run_tile = [&](std::size_t tile) {
    const FlushSubnormals flush;  // each thread has its own mode
    run(part_of(sweep, sweep.nodes * tile / tiles, sweep.nodes * (tile + 1) / tiles));
  };
  if (sweep.nodes * steps >= least_shared_updates) return parallel_for(tiles, run_tile);
  for (std::size_t tile = 0; tile < tiles; ++tile) run_tile(tile);
}

/// Fills `count` nodes beyond each end with their periodic images.
void wrap_round(double* u, std::size_t nodes, std::size_t count) {
  std::copy_n(u + nodes - count, count, u - count);
  std::copy_n(u, count, u + nodes);
}

/// `before` and `after` point at the wall node, and `inward` is 1 or -1.
NearWall near_wall(const double* before, const double* after, std::ptrdiff_t inward,
                   std::size_t nodes) {
  NearWall near;
  for (std::size_t k = 0; k < NearWall::reach; ++k) {
    const std::ptrdiff_t at = inward * static_cast<std::ptrdiff_t>(k);
    near.before[k] = k < nodes ? before[at] : 0;
    near.after[k] = k > 0 && k + 1 < nodes ? after[at] : 0;
  }
  return near;
}

}  // namespace

ThreePointMarch::ThreePointMarch(ThreePointScheme scheme, std::span<const double> initial)
    : scheme_(std::move(scheme)),
      nodes_(initial.size()),
      halo_(best_tile_steps(nodes_)),
      now_(nodes_ + 2 * halo_),
      next_(now_.size()),
      strips_(4 * halo_),
      amplitudes_(halo_) {
  assert(nodes_ >= 2 && !scheme_.left == !scheme_.right);
  std::copy(initial.begin(), initial.end(), &now_[halo_]);
  if (!scheme_.sources.empty()) {
    shape_.resize(now_.size());
    std::copy_n(scheme_.sources[0].shape.begin(), nodes_, &shape_[halo_]);
    wrap_round(&shape_[halo_], nodes_, std::min(halo_, nodes_));
  }
}

void ThreePointMarch::advance(std::size_t from, std::size_t count) {
  const FlushSubnormals flush;
  const bool tiled = nodes_ >= least_tiled_nodes && scheme_.sources.size() <= 1;
  while (count > 0) {
    std::size_t steps = 1;
    if (tiled && count >= least_tiled_steps) {
      // Equal blocks, because a short last one would pay for a whole pass.
      const std::size_t groups = count / sweep_step_multiple;
      const std::size_t blocks = (groups * sweep_step_multiple + halo_ - 1) / halo_;
      steps = groups / blocks * sweep_step_multiple;
      tiled_steps(from, steps);
    } else {
      single_step(from);
    }
    now_.swap(next_);
    from += steps;
    count -= steps;
  }
}

Sweep ThreePointMarch::whole_sweep(std::size_t from, std::size_t steps) {
  if (shape_.empty()) return {&now_[halo_], &next_[halo_], nodes_};
  for (std::size_t s = 0; s < steps; ++s) amplitudes_[s] = scheme_.sources[0].amplitude(from + s);
  return {&now_[halo_], &next_[halo_], nodes_, &shape_[halo_], amplitudes_.data()};
}

void ThreePointMarch::single_step(std::size_t step) {
  double* const in = &now_[halo_];
  double* const out = &next_[halo_];
  // With walls, the end nodes are swept too and then replaced, which keeps the vectors aligned.
  wrap_round(in, nodes_, 1);
  sweep_in_tiles(scheme_.rule, whole_sweep(step, 1), 1);
  for (std::size_t k = 1; k < scheme_.sources.size(); ++k) {
    const StepSource& source = scheme_.sources[k];
    combine({{1, {out, nodes_}}, {source.amplitude(step), source.shape}}, {out, nodes_});
  }
  if (!scheme_.left) return;
  const std::size_t last = nodes_ - 1;
  out[0] = scheme_.left(step, near_wall(in, out, 1, nodes_));
  out[last] = scheme_.right(step, near_wall(in + last, out + last, -1, nodes_));
}

void ThreePointMarch::tiled_steps(std::size_t from, std::size_t steps) {
  Sweep sweep = whole_sweep(from, steps);
  if (scheme_.left) {
    march_strip(Side::left, from, steps);
    march_strip(Side::right, from, steps);
    sweep = part_of(sweep, steps, nodes_ - steps);
  } else {
    wrap_round(&now_[halo_], nodes_, steps);
  }
  sweep_in_tiles(scheme_.rule, sweep, steps);
}

/// The strip starts 2*steps wide and loses a node at its open end with each step.
void ThreePointMarch::march_strip(Side end, std::size_t from, std::size_t steps) {
  static_assert(least_tiled_steps >= NearWall::reach);
  const bool left = end == Side::left;
  const std::size_t width = 2 * steps;
  const std::size_t offset = halo_ + (left ? 0 : nodes_ - width);
  const std::size_t wall = left ? 0 : width - 1;
  const WallRule& rule = left ? scheme_.left : scheme_.right;
  double* in = strips_.data();
  double* out = in + width;
  std::copy_n(&now_[offset], width, in);
  for (std::size_t s = 0; s < steps; ++s) {
    const Sweep strip{in, out, width, shape_.empty() ? nullptr : &shape_[offset], &amplitudes_[s]};
    sweep_once(scheme_.rule,
               left ? part_of(strip, 1, width - 1 - s) : part_of(strip, 1 + s, width - 1));
    out[wall] = rule(from + s, near_wall(in + wall, out + wall, left ? 1 : -1, nodes_));
    std::swap(in, out);
  }
  const std::size_t kept = left ? 0 : steps;
  std::copy_n(in + kept, steps, &next_[offset + kept]);
}

}  // namespace fdverify::kernels
