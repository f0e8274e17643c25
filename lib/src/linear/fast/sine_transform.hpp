#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

namespace fdverify {

/// Transforms run on this many complex sequences at once, one to a SIMD lane. Each point of a batch
/// holds their real parts and then their imaginary parts.
inline constexpr std::size_t fourier_lanes = 8;
inline constexpr std::size_t fourier_point = 2 * fourier_lanes;

/// A pass costs as much as its radix, so lengths with larger primes go by convolution instead.
inline constexpr std::size_t largest_radix = 97;

struct FourierPlan {
  std::vector<std::size_t> radices{};         ///< 2, 4 or odd; their product is the length
  std::vector<std::complex<double>> roots{};  ///< exp(-2*pi*i*m/length)
  std::vector<std::size_t> position{};        ///< where the transform leaves each frequency

  [[nodiscard]] std::size_t length() const { return roots.size(); }
};

/// The discrete Fourier transform of a batch, in place. The batch starts on a cache line.
void fourier_transform(const FourierPlan& plan, double* batch);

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
