// Both recurrences are linear, so what a segment hands on is what it would from a start of zero
// plus its gain times what it was handed. One pass finds the former, a loop over the segments then
// gives every true start, and the next pass runs the recurrence from there.

#include <cassert>

#include "kernels/subnormals.hpp"
#include "kernels/thomas.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/thomas_simd.cpp"
#include <hwy/foreach_target.h>

#include "kernels/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdverify::kernels::HWY_NAMESPACE {
namespace {

constexpr std::size_t segments = ThomasFactors::segments;
constexpr std::size_t groups = segments / lanes;

/// A value for each segment, in memory and in registers.
using PerSegment = std::array<double, segments>;
using Row = std::array<Vector, groups>;

HWY_INLINE Row load_row(const PerSegment& values) {
  Row row;
  for (std::size_t g = 0; g < groups; ++g) row[g] = hn::LoadU(wide, &values[g * lanes]);
  return row;
}

HWY_INLINE PerSegment store_row(const Row& row) {
  PerSegment values;
  for (std::size_t g = 0; g < groups; ++g) hn::StoreU(row[g], wide, &values[g * lanes]);
  return values;
}

/// Puts scale*b into the work array. Returns each segment's last y from a start of zero.
PerSegment gather_and_probe(ThomasFactors& factors, const double* b) {
  const std::size_t length = factors.length;
  const double* scale = factors.scale.data();
  const double* down = factors.down.data();
  double* work = factors.work.data();
  Row y = load_row({});
  for (std::size_t r = 0; r < length; r += lanes) {
    for (std::size_t g = 0; g < groups; ++g) {
      Square square;
      for (std::size_t k = 0; k < lanes; ++k) {
        square[k] = hn::LoadU(wide, b + (g * lanes + k) * length + r);
      }
      transpose(square);
      for (std::size_t k = 0; k < lanes; ++k) {
        const std::size_t at = (r + k) * segments + g * lanes;
        const Vector scaled = hn::Mul(square[k], hn::Load(wide, scale + at));
        hn::Store(scaled, wide, work + at);
        y[g] = hn::MulAdd(hn::Load(wide, down + at), y[g], scaled);
      }
    }
  }
  return store_row(y);
}

/// Puts y into the work array. Returns each segment's first x from a start of zero, which is the
/// sum of each y times the product of `up` over the rows before it.
PerSegment descend_and_probe(ThomasFactors& factors, const PerSegment& starts) {
  const std::size_t size = factors.length * segments;
  const double* down = factors.down.data();
  const double* up = factors.up.data();
  double* work = factors.work.data();
  Row y = load_row(starts);
  Row x = load_row({});
  Row product;
  product.fill(hn::Set(wide, 1));
  for (std::size_t row = 0; row < size; row += segments) {
    for (std::size_t g = 0; g < groups; ++g) {
      const std::size_t at = row + g * lanes;
      y[g] = hn::MulAdd(hn::Load(wide, down + at), y[g], hn::Load(wide, work + at));
      hn::Store(y[g], wide, work + at);
      x[g] = hn::MulAdd(product[g], y[g], x[g]);
      product[g] = hn::Mul(product[g], hn::Load(wide, up + at));
    }
  }
  return store_row(x);
}

void ascend_and_scatter(const ThomasFactors& factors, const PerSegment& starts, double* out) {
  const std::size_t length = factors.length;
  const double* up = factors.up.data();
  const double* work = factors.work.data();
  Row x = load_row(starts);
  for (std::size_t end = length; end > 0; end -= lanes) {
    const std::size_t r = end - lanes;
    for (std::size_t g = 0; g < groups; ++g) {
      Square square;
      for (std::size_t k = lanes; k-- > 0;) {
        const std::size_t at = (r + k) * segments + g * lanes;
        x[g] = hn::MulAdd(hn::Load(wide, up + at), x[g], hn::Load(wide, work + at));
        square[k] = x[g];
      }
      transpose(square);
      for (std::size_t k = 0; k < lanes; ++k) {
        hn::StoreU(square[k], wide, out + (g * lanes + k) * length + r);
      }
    }
  }
}

HWY_INLINE double multiply_add(double a, double b, double c) {
  return hn::GetLane(hn::MulAdd(hn::Set(single, a), hn::Set(single, b), hn::Set(single, c)));
}

void substitute(ThomasFactors& factors, std::span<double> x) {
  const std::size_t split = factors.length * segments;
  PerSegment starts{};
  PerSegment probes{};
  double carry = 0;
  if (split > 0) {
    probes = gather_and_probe(factors, x.data());
    for (std::size_t s = 0; s < segments; ++s) {
      starts[s] = carry;
      carry = multiply_add(factors.down_gain[s], carry, probes[s]);
    }
    probes = descend_and_probe(factors, starts);
  }
  for (std::size_t i = split; i < x.size(); ++i) {
    x[i] = carry = multiply_add(factors.down[i], carry, factors.scale[i] * x[i]);
  }
  carry = 0;
  for (std::size_t i = x.size(); i-- > split;)
    x[i] = carry = multiply_add(factors.up[i], carry, x[i]);
  if (split > 0) {
    for (std::size_t s = segments; s-- > 0;) {
      starts[s] = carry;
      carry = multiply_add(factors.up_gain[s], carry, probes[s]);
    }
    ascend_and_scatter(factors, starts, x.data());
  }
}

}  // namespace
}  // namespace fdverify::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdverify::kernels {

HWY_EXPORT(substitute);

void solve_thomas(ThomasFactors& factors, std::span<double> x) {
  assert(x.size() == factors.scale.size());
  const FlushSubnormals flush;
  HWY_DYNAMIC_DISPATCH(substitute)(factors, x);
}

}  // namespace fdverify::kernels
#endif
