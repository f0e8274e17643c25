#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace fdverify::kernels {

/// Candidate k, of smoothness b[k], weighs in proportion to its linear weight times ...
enum class WenoWeights : std::uint8_t {
  jiang_shu,  ///< 1/(epsilon + b[k])^2
  z,          ///< 1 + (|b[0] - b[2]|/(epsilon + b[k]))^2
};

struct Weno5 {
  WenoWeights weights = WenoWeights::jiang_shu;
  double epsilon = 1e-6;
};

/// The nodes beyond each end that the fifth-order reconstruction reads.
inline constexpr std::size_t weno5_ghosts = 3;

/// Which way the values travel, and so the side that the reconstruction leans away from.
enum class Wind : std::uint8_t { rightward, leftward };

/// Reconstructs `v`, n nodes and the ghosts at both ends, at the n + 1 faces round those nodes.
void weno5_faces(const Weno5& weno, Wind wind, std::span<const double> v, std::span<double> faces);

/// out[j] = scale*(F[j+1/2] - F[j-1/2]), where F reconstructs (f + alpha*u)/2 rightward and
/// (f - alpha*u)/2 leftward. `u` and `f` hold the ghosts too. For -f_x, the scale is -1/h.
void weno5_flux_derivative(const Weno5& weno, std::span<const double> u, std::span<const double> f,
                           double alpha, double scale, std::span<double> out);

}  // namespace fdverify::kernels
