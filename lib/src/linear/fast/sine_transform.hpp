#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "linear/fast/fourier.hpp"

namespace fdverify {

/// S[k] = the sum of v[m]*sin(pi*m*k/n) over 0 < m < n, in O(n*log(n)) for any n. Applied twice, it
/// multiplies by n/2.
class SineTransform {
 public:
  explicit SineTransform(std::size_t n);

  /// Transforms consecutive rows of n + 1 values in place, and leaves the two ends of each alone.
  void apply(std::span<double> rows) const;

 private:
  void transform_batch(std::span<double> rows, double* batch) const;
  void convolve(double* batch) const;

  std::size_t n_;
  FourierPlan plan_;
  // Only where 2n has a large prime factor.
  std::vector<std::complex<double>> chirp_;
  std::vector<std::complex<double>> filter_;
};

}  // namespace fdverify
