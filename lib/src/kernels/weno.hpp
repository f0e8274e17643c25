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

/// faces[i] reconstructs rightward[i..i+4] plus leftward[i+5..i+1], the parts of a flux that travel
/// each way. Each holds n nodes and the ghosts at both ends, or is empty; there are n + 1 faces.
void weno5_faces(const Weno5& weno, std::span<const double> rightward,
                 std::span<const double> leftward, std::span<double> faces);

}  // namespace fdverify::kernels
