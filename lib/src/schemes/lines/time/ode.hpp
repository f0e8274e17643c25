#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace fdverify::lines {

/// Where an integrator takes the rate. A Runge-Kutta stage approximates not u(t) but
///
///     u(t) + of_u_tt*u_tt + of_u_ttt*u_ttt + of_j_u_tt*J*u_tt,     J = dF/du,
///
/// and boundary data that are not shifted alike cap the order at 2 (Carpenter, Gottlieb, Abarbanel
/// and Don 1995). The factors are 0 for methods of order 2 or less.
struct Stage {
  double t = 0;
  double of_u_tt = 0;
  double of_u_ttt = 0;
  double of_j_u_tt = 0;
  /// The call probes the Jacobian, so whatever the last other call drew from the whole grid (such
  /// as the fastest speed) must be kept.
  bool probing = false;

  [[nodiscard]] bool shifted() const { return of_u_tt != 0 || of_u_ttt != 0 || of_j_u_tt != 0; }
};

/// du/dt = F(t, u): a problem made discrete in space, in any number of dimensions.
class OdeSystem {
 public:
  virtual ~OdeSystem() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// How many leading entries make a frame; fewer than all if the rest are time derivatives.
  [[nodiscard]] virtual std::size_t frame_size() const { return size(); }

  /// Overwrites the entries that boundary data prescribe.
  virtual void constrain(const Stage& stage, std::span<double> u) = 0;
  /// F at a constrained u. It is 0 in the prescribed entries.
  virtual void rate(const Stage& stage, std::span<const double> u, std::span<double> out) = 0;

  /// The entries of u that this entry of F may depend on, each once.
  [[nodiscard]] virtual std::vector<std::size_t> reads(std::size_t row) const = 0;
  /// Whether dF/du is one matrix for all t and u.
  [[nodiscard]] virtual bool has_constant_jacobian() const = 0;

  void constrained_rate(const Stage& stage, std::span<double> u, std::span<double> out) {
    constrain(stage, u);
    rate(stage, u, out);
  }
};

}  // namespace fdverify::lines
