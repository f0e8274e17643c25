// Decimation in frequency: a pass of radix p turns a transform of length p*m into p of length m.
// The recursion goes depth first, so all but its first passes work within the level-1 cache.

#include "linear/fast/sine_transform.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linear/fast/fourier_simd.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fdverify::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, fourier_lanes>;
using Vector = hn::Vec<Tag>;

constexpr std::size_t cached_points = 256;  // 32 KB

HWY_INLINE Vector real(const double* point) { return hn::Load(Tag(), point); }
HWY_INLINE Vector imag(const double* point) { return hn::Load(Tag(), point + fourier_lanes); }

HWY_INLINE void store(Vector re, Vector im, double* point) {
  hn::Store(re, Tag(), point);
  hn::Store(im, Tag(), point + fourier_lanes);
}

HWY_INLINE void store_turned(Vector re, Vector im, const std::complex<double>& root,
                             double* point) {
  const Vector c = hn::Set(Tag(), root.real()), s = hn::Set(Tag(), root.imag());
  store(hn::NegMulAdd(im, s, hn::Mul(re, c)), hn::MulAdd(re, s, hn::Mul(im, c)), point);
}

// Each butterfly works on the points z[k*gap], and turns its result k by roots[k*turn].
struct Butterfly {
  double* z;
  std::size_t gap;
  const std::complex<double>* roots;
  std::size_t turn;

  [[nodiscard]] HWY_INLINE double* at(std::size_t k) const { return z + k * gap; }
  HWY_INLINE void put(std::size_t k, Vector re, Vector im) const {
    if (k * turn == 0) {
      store(re, im, at(k));
    } else {
      store_turned(re, im, roots[k * turn], at(k));
    }
  }
};

HWY_INLINE void radix_2(const Butterfly& b) {
  const Vector ar = real(b.at(0)), ai = imag(b.at(0)), br = real(b.at(1)), bi = imag(b.at(1));
  b.put(0, hn::Add(ar, br), hn::Add(ai, bi));
  b.put(1, hn::Sub(ar, br), hn::Sub(ai, bi));
}

HWY_INLINE void radix_4(const Butterfly& b) {
  using hn::Add, hn::Sub;
  const double *z0 = b.at(0), *z1 = b.at(1), *z2 = b.at(2), *z3 = b.at(3);
  const Vector ar = Add(real(z0), real(z2)), ai = Add(imag(z0), imag(z2));
  const Vector br = Sub(real(z0), real(z2)), bi = Sub(imag(z0), imag(z2));
  const Vector cr = Add(real(z1), real(z3)), ci = Add(imag(z1), imag(z3));
  const Vector dr = Sub(real(z1), real(z3)), di = Sub(imag(z1), imag(z3));
  b.put(0, Add(ar, cr), Add(ai, ci));
  b.put(1, Add(br, di), Sub(bi, dr));
  b.put(2, Sub(ar, cr), Sub(ai, ci));
  b.put(3, Sub(br, di), Add(bi, dr));
}

// Results k and p - k share the cosines of the sums z[q] + z[p - q] and the sines of the
// differences. roots[stride] is the first p-th root of unity.
HWY_INLINE void odd_radix(const Butterfly& b, std::size_t p, std::size_t stride) {
  using hn::Add, hn::MulAdd, hn::Sub;
  HWY_ALIGN_MAX double pairs[largest_radix][fourier_point];
  const Vector first_re = real(b.z), first_im = imag(b.z);
  Vector total_re = first_re, total_im = first_im;
  for (std::size_t q = 1; 2 * q < p; ++q) {
    const double *lo = b.at(q), *hi = b.at(p - q);
    store(Add(real(lo), real(hi)), Add(imag(lo), imag(hi)), pairs[q]);
    store(Sub(real(lo), real(hi)), Sub(imag(lo), imag(hi)), pairs[p - q]);
    total_re = Add(total_re, real(pairs[q]));
    total_im = Add(total_im, imag(pairs[q]));
  }
  b.put(0, total_re, total_im);
  for (std::size_t k = 1; 2 * k < p; ++k) {
    Vector even_re = first_re, even_im = first_im;
    Vector odd_re = hn::Zero(Tag()), odd_im = odd_re;
    for (std::size_t q = 1, angle = k; 2 * q < p; ++q, angle += angle + k < p ? k : k - p) {
      const std::complex<double>& root = b.roots[angle * stride];
      const Vector c = hn::Set(Tag(), root.real()), s = hn::Set(Tag(), root.imag());
      even_re = MulAdd(c, real(pairs[q]), even_re);
      even_im = MulAdd(c, imag(pairs[q]), even_im);
      odd_re = MulAdd(s, real(pairs[p - q]), odd_re);
      odd_im = MulAdd(s, imag(pairs[p - q]), odd_im);
    }
    b.put(k, Sub(even_re, odd_im), Add(even_im, odd_re));
    b.put(p - k, Add(even_re, odd_im), Sub(even_im, odd_re));
  }
}

// One pass over consecutive transforms of this length, `total` points in all. A radix known here
// is a template argument, and any other is 0.
template <std::size_t known>
void pass(const FourierPlan& plan, double* z, std::size_t total, std::size_t length,
          std::size_t p) {
  const std::size_t m = length / p, stride = plan.length() / length;
  for (std::size_t start = 0; start < total; start += length) {
    for (std::size_t j = 0; j < m; ++j) {
      for (std::size_t lane = 0; lane < fourier_lanes; lane += hn::Lanes(Tag())) {
        const Butterfly b{z + (start + j) * fourier_point + lane, m * fourier_point,
                          plan.roots.data(), j * stride};
        if constexpr (known == 2) {
          radix_2(b);
        } else if constexpr (known == 4) {
          radix_4(b);
        } else {
          odd_radix(b, known > 0 ? known : p, m * stride);
        }
      }
    }
  }
}

void transform(const FourierPlan& plan, double* z, std::size_t total, std::size_t stage) {
  for (std::size_t length = total; length > 1; length /= plan.radices[stage++]) {
    const std::size_t p = plan.radices[stage];
    (p == 4 ? pass<4> : p == 2 ? pass<2> : p == 5 ? pass<5> : pass<0>)(plan, z, total, length, p);
    if (total > cached_points) {
      const std::size_t part = total / p;
      for (std::size_t k = 0; k < p; ++k) {
        transform(plan, z + k * part * fourier_point, part, stage + 1);
      }
      return;
    }
  }
}

}  // namespace fdverify::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdverify {

HWY_EXPORT(transform);

void fourier_transform(const FourierPlan& plan, double* batch) {
  HWY_DYNAMIC_DISPATCH(transform)(plan, batch, plan.length(), 0);
}

}  // namespace fdverify
#endif
