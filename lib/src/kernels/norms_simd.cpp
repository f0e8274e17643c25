#include <algorithm>
#include <cassert>
#include <cmath>

#include "fdverify/internal/norms.hpp"
#include "kernels/subnormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/norms_simd.cpp"
#include <hwy/foreach_target.h>

#include "kernels/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdverify::kernels::HWY_NAMESPACE {
namespace {

// A vector maximum may drop a NaN, but a sum of magnitudes is NaN exactly when one of them is. So
// each maximum has such a sum beside it.

struct ErrorSums {
  Vector max;
  Vector l1;
  Vector squares;
  Vector largest_value;
};

HWY_INLINE void add_error(ErrorSums& sums, Vector value, Vector weight, Vector shape,
                          Vector amplitude) {
  const Vector error = hn::Abs(hn::NegMulAdd(amplitude, shape, value));
  const Vector weighted = hn::Mul(weight, error);
  sums.max = hn::Max(sums.max, error);
  sums.l1 = hn::Add(sums.l1, weighted);
  sums.squares = hn::MulAdd(weighted, error, sums.squares);
  sums.largest_value = hn::Max(sums.largest_value, hn::Abs(value));
}

/// The values from i on, or as many as there are and then zeros.
HWY_INLINE Vector load_rest(std::span<const double> values, std::size_t i) {
  const std::size_t n = values.size();
  if (n >= lanes) {
    return hn::IfThenZeroElse(hn::FirstN(wide, i + lanes - n), hn::LoadU(wide, &values[n - lanes]));
  }
  std::array<double, lanes> padded{};
  for (std::size_t k = 0; k < n; ++k) padded[k] = values[k];
  return hn::LoadU(wide, padded.data());
}

ErrorNorms norms_of_error(std::span<const double> values, std::span<const double> weights,
                          std::span<const double> shape, double amplitude) {
  const Vector zero = hn::Zero(wide);
  const Vector factor = hn::Set(wide, amplitude);
  const auto add = [&](ErrorSums& sums, std::size_t i) HWY_ATTR {
    add_error(sums, hn::LoadU(wide, &values[i]), hn::LoadU(wide, &weights[i]),
              hn::LoadU(wide, &shape[i]), factor);
  };
  ErrorSums even{zero, zero, zero, zero};
  ErrorSums odd = even;
  const std::size_t n = values.size();
  std::size_t i = 0;
  for (; i + 2 * lanes <= n; i += 2 * lanes) {
    add(even, i);
    add(odd, i + lanes);
  }
  if (i + lanes <= n) {
    add(even, i);
    i += lanes;
  }
  if (i < n)
    add_error(odd, load_rest(values, i), load_rest(weights, i), load_rest(shape, i), factor);

  const double l1 = lane_sum(hn::Add(even.l1, odd.l1));
  if (std::isnan(l1)) return {l1, l1, l1, l1};
  return {.max = lane_max(hn::Max(even.max, odd.max)),
          .l1 = l1,
          .l2 = std::sqrt(lane_sum(hn::Add(even.squares, odd.squares))),
          .largest_value = lane_max(hn::Max(even.largest_value, odd.largest_value))};
}

double largest_magnitude(std::span<const double> values) {
  Vector largest = hn::Zero(wide);
  Vector sum = largest;
  const std::size_t n = values.size();
  std::size_t i = 0;
  for (; i + 2 * lanes <= n; i += 2 * lanes) {
    const Vector a = hn::Abs(hn::LoadU(wide, &values[i]));
    const Vector b = hn::Abs(hn::LoadU(wide, &values[i + lanes]));
    largest = hn::Max(largest, hn::Max(a, b));
    sum = hn::Add(sum, hn::Add(a, b));
  }
  for (; i < n; i += lanes) {
    const Vector a = hn::Abs(i + lanes <= n ? hn::LoadU(wide, &values[i]) : load_rest(values, i));
    largest = hn::Max(largest, a);
    sum = hn::Add(sum, a);
  }
  const double total = lane_sum(sum);
  return std::isnan(total) ? total : lane_max(largest);
}

template <class D>
HWY_INLINE Range extremes_by(D d, std::span<const double> values) {
  constexpr std::size_t width = hn::MaxLanes(D());
  const std::size_t last = values.size() - width;
  auto least = hn::LoadU(d, &values[last]);
  auto greatest = least;
  auto sum = hn::Abs(least);
  for (std::size_t i = 0; i < last; i += 2 * width) {
    const auto a = hn::LoadU(d, &values[i]);
    const auto b = hn::LoadU(d, &values[std::min(i + width, last)]);
    least = hn::Min(least, hn::Min(a, b));
    greatest = hn::Max(greatest, hn::Max(a, b));
    sum = hn::Add(sum, hn::Add(hn::Abs(a), hn::Abs(b)));
  }
  const double total = hn::GetLane(hn::SumOfLanes(d, sum));
  if (std::isnan(total)) return {total, total};
  return {hn::GetLane(hn::MinOfLanes(d, least)), hn::GetLane(hn::MaxOfLanes(d, greatest))};
}

Range extremes(std::span<const double> values) {
  return values.size() < lanes ? extremes_by(single, values) : extremes_by(wide, values);
}

}  // namespace
}  // namespace fdverify::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdverify::kernels {

HWY_EXPORT(norms_of_error);
HWY_EXPORT(largest_magnitude);
HWY_EXPORT(extremes);

ErrorNorms error_norms(std::span<const double> values, std::span<const double> weights,
                       std::span<const double> shape, double amplitude) {
  assert(weights.size() >= values.size() && shape.size() >= values.size());
  const FlushSubnormals flush;
  const std::size_t n = values.size();
  ErrorNorms norms =
      HWY_DYNAMIC_DISPATCH(norms_of_error)(values, weights.first(n), shape.first(n), amplitude);

  constexpr double safe_to_square = 1e130;  // with room for the weights
  const bool extreme = norms.max > safe_to_square || norms.max < 1 / safe_to_square;
  if (extreme && std::isnormal(norms.max)) {
    double squares = 0;
    for (std::size_t i = 0; i < n; ++i) {
      const double relative = (values[i] - amplitude * shape[i]) / norms.max;
      squares += weights[i] * relative * relative;
    }
    norms.l2 = norms.max * std::sqrt(squares);
  }
  return norms;
}

Range range_of(std::span<const double> values) {
  assert(!values.empty());
  return HWY_DYNAMIC_DISPATCH(extremes)(values);
}

double max_abs(std::span<const double> values) {
  return HWY_DYNAMIC_DISPATCH(largest_magnitude)(values);
}

}  // namespace fdverify::kernels
#endif
