#pragma once

#include <complex>
#include <cstddef>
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

}  // namespace fdverify
