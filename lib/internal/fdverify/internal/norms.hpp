#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <span>
#include <vector>

// The SIMD kernels that measure an array.

namespace fdverify::kernels {

/// The doubles in a cache line, and in the widest vector.
inline constexpr std::size_t line_doubles = 8;

/// Starts on a cache line: a vector load that straddles two lines costs twice as much.
using AlignedVector =
    std::vector<double, boost::alignment::aligned_allocator<double, line_doubles * sizeof(double)>>;

/// max |e|, sum w*|e| and sqrt(sum w*e^2). A NaN anywhere makes all of them NaN.
struct ErrorNorms {
  double max = 0;
  double l1 = 0;
  double l2 = 0;
  double largest_value = 0;  ///< max |values|, which sets the size of round-off
};

/// The norms of e = values - amplitude*shape. Against a plain array, the amplitude is 1.
ErrorNorms error_norms(std::span<const double> values, std::span<const double> weights,
                       std::span<const double> shape, double amplitude = 1);

/// The largest magnitude: NaN if any value is NaN, and 0 if there is none.
double max_abs(std::span<const double> values);

struct Range {
  double least = 0;
  double greatest = 0;
};

/// Of at least one value. Both are NaN if any value is.
Range range_of(std::span<const double> values);

}  // namespace fdverify::kernels

namespace fdverify {
using kernels::max_abs;
}
