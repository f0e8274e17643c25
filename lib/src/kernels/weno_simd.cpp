#include <algorithm>
#include <cassert>

#include "kernels/subnormals.hpp"
#include "kernels/weno.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/weno_simd.cpp"
#include <hwy/foreach_target.h>

#include "kernels/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdverify::kernels::HWY_NAMESPACE {
namespace {

// In the differences d0..d3 of five values and their differences s0..s2, Jiang and Shu's
// smoothness measures are a quarter of
//   13/3*s0^2 + (3*d1 - d0)^2,   13/3*s1^2 + (d1 + d2)^2,   13/3*s2^2 + (3*d2 - d3)^2,
// the middle candidate is v2 + d1/6 + d2/3, and the others exceed it by (s0 - s1)/3 and
// (s1 - s2)/6. The linear weights are as 1 : 6 : 3.

template <class D, class V = hn::Vec<D>>
HWY_INLINE V roughness(D d, V curvature, V slope, V epsilon) {
  return hn::MulAdd(hn::Mul(hn::Set(d, 13.0 / 3), curvature), curvature,
                    hn::MulAdd(slope, slope, epsilon));
}

template <class D, class V = hn::Vec<D>>
HWY_INLINE V total_weight(D d, const std::array<V, 3>& w) {
  return hn::MulAdd(hn::Set(d, 3), w[2], hn::MulAdd(hn::Set(d, 6), w[1], w[0]));
}

/// The nonlinear factors times the product of the three r^2, which spares three divisions.
template <WenoWeights kind, class V>
HWY_INLINE std::array<V, 3> cleared_factors(const std::array<V, 3>& r, V tau) {
  const std::array q{hn::Mul(r[0], r[0]), hn::Mul(r[1], r[1]), hn::Mul(r[2], r[2])};
  std::array w{hn::Mul(q[1], q[2]), hn::Mul(q[0], q[2]), hn::Mul(q[0], q[1])};
  if constexpr (kind == WenoWeights::z) {
    for (std::size_t k = 0; k < 3; ++k) w[k] = hn::Mul(w[k], hn::MulAdd(tau, tau, q[k]));
  }
  return w;
}

/// The same up to a common factor, for data so large or small that the product is out of range.
template <WenoWeights kind, class D, class V = hn::Vec<D>>
HWY_INLINE std::array<V, 3> divided_factors(D d, const std::array<V, 3>& r, V tau) {
  const V least = hn::Min(r[0], hn::Min(r[1], r[2]));
  const V scale =
      kind == WenoWeights::z ? hn::Div(least, hn::Max(least, hn::Abs(tau))) : hn::Zero(d);
  std::array<V, 3> w;
  for (std::size_t k = 0; k < 3; ++k) {
    const V ratio = hn::Div(kind == WenoWeights::z ? hn::Mul(tau, scale) : least, r[k]);
    w[k] = hn::MulAdd(ratio, ratio, hn::Mul(scale, scale));
  }
  return w;
}

/// The face between the third and the fourth of the values at v, v + stride, ...
template <WenoWeights kind, std::ptrdiff_t stride, class D, class V = hn::Vec<D>>
HWY_INLINE V reconstruct(D d, const double* v, V epsilon) {
  std::array<V, 5> value;
  for (std::size_t k = 0; k < 5; ++k)
    value[k] = hn::LoadU(d, v + static_cast<std::ptrdiff_t>(k) * stride);
  const V d0 = hn::Sub(value[1], value[0]);
  const V d1 = hn::Sub(value[2], value[1]);
  const V d2 = hn::Sub(value[3], value[2]);
  const V d3 = hn::Sub(value[4], value[3]);
  const V s0 = hn::Sub(d1, d0);
  const V s1 = hn::Sub(d2, d1);
  const V s2 = hn::Sub(d3, d2);
  const V three = hn::Set(d, 3);
  const std::array r{roughness(d, s0, hn::MulSub(three, d1, d0), epsilon),
                     roughness(d, s1, hn::Add(d1, d2), epsilon),
                     roughness(d, s2, hn::MulSub(three, d2, d3), epsilon)};
  const V tau = hn::Sub(r[0], r[2]);

  constexpr double safe_total = 1e250;  // leaves room for the differences that the weights multiply
  std::array w = cleared_factors<kind>(r, tau);
  V total = total_weight(d, w);
  const auto safe =
      hn::And(hn::Lt(total, hn::Set(d, safe_total)), hn::Gt(total, hn::Set(d, 1 / safe_total)));
  if (HWY_UNLIKELY(!hn::AllTrue(d, safe))) {
    w = divided_factors<kind>(d, r, tau);
    total = total_weight(d, w);
  }

  // Three times the weighted excess of the outer candidates, and of the middle one over v2.
  const V outer =
      hn::MulAdd(hn::Mul(hn::Set(d, 1.5), w[2]), hn::Sub(s1, s2), hn::Mul(w[0], hn::Sub(s0, s1)));
  const V middle = hn::MulAdd(hn::Set(d, 0.5), d1, d2);
  return hn::MulAdd(hn::Add(middle, hn::Div(outer, total)), hn::Set(d, 1.0 / 3), value[2]);
}

template <WenoWeights kind, std::ptrdiff_t stride>
void reconstruct_all(const double* v, double epsilon, bool add, std::span<double> faces) {
  const std::size_t n = faces.size();
  if (lanes > 1 && n < lanes) {
    for (std::size_t i = 0; i < n; ++i) {
      const double face =
          hn::GetLane(reconstruct<kind, stride>(single, v + i, hn::Set(single, 4 * epsilon)));
      faces[i] = add ? faces[i] + face : face;
    }
    return;
  }
  // The last vector overlaps the one before it, so what it adds to is read first.
  const std::size_t last = n - lanes;
  const Vector last_before = hn::LoadU(wide, &faces[last]);
  for (std::size_t next = 0; next < n; next += lanes) {
    const std::size_t i = std::min(next, last);
    Vector face = reconstruct<kind, stride>(wide, v + i, hn::Set(wide, 4 * epsilon));
    if (add) face = hn::Add(face, i == last ? last_before : hn::LoadU(wide, &faces[i]));
    hn::StoreU(face, wide, &faces[i]);
  }
}

template <WenoWeights kind>
void reconstruct_parts(double epsilon, std::span<const double> rightward,
                       std::span<const double> leftward, std::span<double> faces) {
  if (!rightward.empty()) reconstruct_all<kind, 1>(rightward.data(), epsilon, false, faces);
  if (!leftward.empty())
    reconstruct_all<kind, -1>(&leftward[5], epsilon, !rightward.empty(), faces);
}

void reconstruct_faces(const Weno5& weno, std::span<const double> rightward,
                       std::span<const double> leftward, std::span<double> faces) {
  if (weno.weights == WenoWeights::z) {
    reconstruct_parts<WenoWeights::z>(weno.epsilon, rightward, leftward, faces);
  } else {
    reconstruct_parts<WenoWeights::jiang_shu>(weno.epsilon, rightward, leftward, faces);
  }
}

}  // namespace
}  // namespace fdverify::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdverify::kernels {

HWY_EXPORT(reconstruct_faces);

void weno5_faces(const Weno5& weno, std::span<const double> rightward,
                 std::span<const double> leftward, std::span<double> faces) {
  assert(rightward.empty() || rightward.size() + 1 >= faces.size() + 2 * weno5_ghosts);
  assert(leftward.empty() || leftward.size() + 1 >= faces.size() + 2 * weno5_ghosts);
  if (faces.empty()) return;
  if (rightward.empty() && leftward.empty()) std::fill(faces.begin(), faces.end(), 0.0);
  const FlushSubnormals flush;
  HWY_DYNAMIC_DISPATCH(reconstruct_faces)(weno, rightward, leftward, faces);
}

}  // namespace fdverify::kernels
#endif
