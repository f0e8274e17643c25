// Many steps at once: the run is cut into one segment for each vector lane, with a halo of one node
// a step, and transposed. A node's neighbours are then the rows before and after its own, so no
// lanes need shifting. Rows stream through a pipeline of several steps held in registers, and the
// loop is bound by arithmetic alone. The halos are computed twice, which keeps runs independent.

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <type_traits>

#include "fdverify/internal/norms.hpp"
#include "kernels/three_point.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/sweep_simd.cpp"
#include <hwy/foreach_target.h>

#include "kernels/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdverify::kernels::HWY_NAMESPACE {
namespace {

// A rule is what a face passes on, and a node's next value from the faces behind and ahead of it.

struct Linear {
  double lower;
  double centre;
  double upper;

  template <class D, class V>
  [[nodiscard]] HWY_INLINE V face(D d, V left, V /*right*/) const {
    return hn::Mul(hn::Set(d, lower), left);
  }
  template <class D, class V>
  [[nodiscard]] HWY_INLINE V node(D d, V behind, V u, V right, V /*ahead*/) const {
    return hn::MulAdd(hn::Set(d, upper), right, hn::MulAdd(hn::Set(d, centre), u, behind));
  }
};

struct Conservative {
  double factor;  ///< lambda over the multiple of the flux that `face` gives

  template <class D, class V>
  [[nodiscard]] HWY_INLINE V node(D d, V behind, V u, V /*right*/, V ahead) const {
    return hn::NegMulAdd(hn::Set(d, factor), hn::Sub(ahead, behind), u);
  }
};

/// 2F is the square of the upwind value.
struct BurgersUpwind : Conservative {
  template <class D, class V>
  [[nodiscard]] HWY_INLINE V face(D d, V left, V right) const {
    const V upwind = hn::IfThenElse(hn::Ge(hn::Add(left, right), hn::Zero(d)), left, right);
    return hn::Mul(upwind, upwind);
  }
};

/// The same in a tile whose odd rows are stored negated, where the sign of left + right takes one
/// comparison and no sum. This is for a node in an even row, or with the factor negated, an odd
/// one.
template <bool odd>
struct AlternatingUpwind : Conservative {
  template <class D, class V>
  [[nodiscard]] HWY_INLINE V face(D /*d*/, V left, V right) const {
    const V upwind = hn::IfThenElse(odd ? hn::Ge(right, left) : hn::Ge(left, right), left, right);
    return hn::Mul(upwind, upwind);
  }
};

template <class Rule>
constexpr bool alternates = std::is_same_v<Rule, BurgersUpwind>;

/// 8F = sum^2*(1 - lambda*jump) + jump^2.
struct BurgersLaxWendroff : Conservative {
  double lambda;

  template <class D, class V>
  [[nodiscard]] HWY_INLINE V face(D d, V left, V right) const {
    const V sum = hn::Add(left, right);
    const V jump = hn::Sub(right, left);
    return hn::MulAdd(hn::Mul(sum, sum), hn::NegMulAdd(hn::Set(d, lambda), jump, hn::Set(d, 1)),
                      hn::Mul(jump, jump));
  }
};

template <bool sourced, class Rule>
void step_once(const Rule rule, const Sweep sweep) {
  const double amplitude = sourced ? sweep.amplitudes[0] : 0;
  const auto at = [&](auto d, std::size_t j) HWY_ATTR {
    const auto left = hn::LoadU(d, sweep.in + j - 1);
    const auto u = hn::LoadU(d, sweep.in + j);
    const auto right = hn::LoadU(d, sweep.in + j + 1);
    auto next = rule.node(d, rule.face(d, left, u), u, right, rule.face(d, u, right));
    if (sourced) next = hn::MulAdd(hn::Set(d, amplitude), hn::LoadU(d, sweep.shape + j), next);
    hn::StoreU(next, d, sweep.out + j);
  };
  if (sweep.nodes < lanes) {
    for (std::size_t j = 0; j < sweep.nodes; ++j) at(single, j);
    return;
  }
  // The first and last vectors overlap the others, whose stores are aligned.
  const std::size_t misalignment =
      reinterpret_cast<std::uintptr_t>(sweep.out) / sizeof(double) % lanes;
  at(wide, 0);
  for (std::size_t j = lanes - misalignment; j + lanes < sweep.nodes; j += lanes) at(wide, j);
  at(wide, sweep.nodes - lanes);
}

/// The steps in the pipeline. Each holds three of the 32 or 16 vector registers.
constexpr std::size_t depth = HWY_TARGET == HWY_AVX3 ? 8 : 4;
static_assert(sweep_step_multiple % depth == 0);

/// Takes rows [first, end) through `depth` steps in place, leaving all but `depth` at each end
/// valid. Each stage works on what the one before gave a turn earlier, so that none waits: when row
/// i comes in, stage k gives row i - 1 - 2k. It touches up to 2*depth rows outside the range.
template <bool sourced, class Rule>
HWY_INLINE void pipeline(const Rule rule, double* first, const double* end, const double* shape,
                         const double* amplitudes) {
  std::array<Vector, depth> behind;
  std::array<Vector, depth> u;
  std::array<Vector, depth + 1> incoming;
  behind.fill(hn::Zero(wide));
  u.fill(hn::Zero(wide));
  incoming.fill(hn::Zero(wide));
  double* row = first;
  const auto turn = [&](const auto by) HWY_ATTR {
    incoming[0] = hn::Load(wide, row);
    HWY_UNROLL(8)
    for (std::size_t later = 0; later < depth; ++later) {
      const std::size_t k = depth - 1 - later;
      const Vector ahead = by.face(wide, u[k], incoming[k]);
      Vector next = by.node(wide, behind[k], u[k], incoming[k], ahead);
      if (sourced) {
        next = hn::MulAdd(hn::Set(wide, amplitudes[k]), hn::Load(wide, shape - (2 * k + 1) * lanes),
                          next);
      }
      incoming[k + 1] = next;
      behind[k] = ahead;
      u[k] = incoming[k];
    }
    hn::Store(incoming[depth], wide, row - (2 * depth - 1) * lanes);
    row += lanes;
    shape += lanes;
  };
  while (row < end + (depth - 1) * lanes) {
    if constexpr (alternates<Rule>) {
      turn(AlternatingUpwind<true>{{-rule.factor}});
      turn(AlternatingUpwind<false>{{rule.factor}});
    } else {
      turn(rule);
    }
  }
}

/// Where each lane's segment starts. The last ones may overlap.
using Starts = std::array<std::size_t, lanes>;

/// Subtracting from zero, unlike negation, turns no 0 into -0.
HWY_INLINE Vector negated_if(bool negate, Vector v) {
  return negate ? hn::Sub(hn::Zero(wide), v) : v;
}

template <bool alternate>
void to_rows(const double* from, const Starts& starts, std::size_t count, double* rows) {
  for (std::size_t next = 0; next < count; next += lanes) {
    const std::size_t i = std::min(next, count - lanes);
    Square square;
    for (std::size_t k = 0; k < lanes; ++k) square[k] = hn::LoadU(wide, from + starts[k] + i);
    transpose(square);
    for (std::size_t k = 0; k < lanes; ++k) {
      hn::Store(negated_if(alternate && (i + k) % 2 == 1, square[k]), wide, rows + (i + k) * lanes);
    }
  }
}

template <bool alternate>
void from_rows(const double* rows, const Starts& starts, std::size_t count, double* to) {
  for (std::size_t next = 0; next < count; next += lanes) {
    const std::size_t i = std::min(next, count - lanes);
    Square square;
    for (std::size_t k = 0; k < lanes; ++k) {
      square[k] = negated_if(alternate && (i + k) % 2 == 1, hn::Load(wide, rows + (i + k) * lanes));
    }
    transpose(square);
    for (std::size_t k = 0; k < lanes; ++k) hn::StoreU(square[k], wide, to + starts[k] + i);
  }
}

template <bool sourced, class Rule>
void step_many(const Rule rule, const Sweep& sweep, std::size_t steps, AlignedVector& scratch) {
  const std::size_t length = (sweep.nodes + lanes - 1) / lanes;
  Starts starts;
  for (std::size_t k = 0; k < lanes; ++k) starts[k] = std::min(k * length, sweep.nodes - length);

  const std::size_t count = length + 2 * steps;
  const std::size_t margin = 2 * depth * lanes;
  const std::size_t size = count * lanes + 2 * margin;
  if (scratch.size() < 2 * size) scratch.resize(2 * size);
  double* rows = &scratch[margin];
  double* shape = rows + size;
  to_rows<alternates<Rule>>(sweep.in - steps, starts, count, rows);
  if (sourced) to_rows<alternates<Rule>>(sweep.shape - steps, starts, count, shape);
  for (std::size_t done = 0; done < steps; done += depth) {
    pipeline<sourced>(rule, rows + done * lanes, rows + (count - done) * lanes,
                      shape + done * lanes, sourced ? sweep.amplitudes + done : nullptr);
  }
  from_rows<alternates<Rule>>(rows + steps * lanes, starts, length, sweep.out);
}

/// Calls the work with the rule's own type.
template <class Work>
HWY_INLINE void with_rule(const ThreePointRule& rule, const Work& work) {
  switch (rule.kind) {
    case ThreePointRule::Kind::linear:
      return work(Linear{rule.lower, rule.centre, rule.upper});
    case ThreePointRule::Kind::burgers_upwind:
      return work(BurgersUpwind{{rule.lambda / 2}});
    case ThreePointRule::Kind::burgers_lax_wendroff:
      return work(BurgersLaxWendroff{{rule.lambda / 8}, rule.lambda});
  }
}

void once(const ThreePointRule& rule, const Sweep& sweep) {
  with_rule(rule, [&](auto typed) HWY_ATTR {
    sweep.shape ? step_once<true>(typed, sweep) : step_once<false>(typed, sweep);
  });
}

void many(const ThreePointRule& rule, const Sweep& sweep, std::size_t steps,
          AlignedVector& scratch) {
  with_rule(rule, [&](auto typed) HWY_ATTR {
    sweep.shape ? step_many<true>(typed, sweep, steps, scratch)
                : step_many<false>(typed, sweep, steps, scratch);
  });
}

}  // namespace
}  // namespace fdverify::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdverify::kernels {

HWY_EXPORT(once);
HWY_EXPORT(many);

void sweep_once(const ThreePointRule& rule, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(once)(rule, sweep);
}

void sweep_many(const ThreePointRule& rule, const Sweep& sweep, std::size_t steps) {
  assert(steps % sweep_step_multiple == 0 && sweep.nodes >= sweep_least_nodes);
  thread_local AlignedVector scratch;
  HWY_DYNAMIC_DISPATCH(many)(rule, sweep, steps, scratch);
}

}  // namespace fdverify::kernels
#endif
