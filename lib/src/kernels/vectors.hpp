// What the *_simd.cpp files share. Highway compiles each of them once for every instruction set,
// and this guard lets the header in once each time.
#if defined(FDVERIFY_VECTORS_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef FDVERIFY_VECTORS_HPP
#undef FDVERIFY_VECTORS_HPP
#else
#define FDVERIFY_VECTORS_HPP
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>

HWY_BEFORE_NAMESPACE();
namespace fdverify::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::ScalableTag<double>;
/// One lane, for the ends of arrays. It rounds just as the wide vectors do.
using Single = hn::CappedTag<double, 1>;
using Vector = hn::Vec<Wide>;

inline constexpr Wide wide;
inline constexpr Single single;
inline constexpr std::size_t lanes = hn::MaxLanes(wide);

using Square = std::array<Vector, lanes>;

/// Lane j of vector i becomes lane i of vector j, by log2(lanes) perfect unshuffles.
HWY_INLINE void transpose([[maybe_unused]] Square& square) {
#if HWY_TARGET != HWY_SCALAR
  HWY_UNROLL(3)
  for (std::size_t round = 1; round < lanes; round *= 2) {
    const Square old = square;
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < lanes / 2; ++i) {
      square[i] = hn::ConcatEven(wide, old[2 * i + 1], old[2 * i]);
      square[lanes / 2 + i] = hn::ConcatOdd(wide, old[2 * i + 1], old[2 * i]);
    }
  }
#endif
}

HWY_INLINE double lane_sum(Vector v) { return hn::GetLane(hn::SumOfLanes(wide, v)); }
HWY_INLINE double lane_max(Vector v) { return hn::GetLane(hn::MaxOfLanes(wide, v)); }

}  // namespace fdverify::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
