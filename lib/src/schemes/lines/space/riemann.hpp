#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "schemes/lines/space/differences.hpp"
#include "schemes/lines/space/line_function.hpp"

namespace fdverify::lines {

/// The numerical flux between the states l and r at each face, for any f(u, x, t), convex or not.
class RiemannFlux {
 public:
  enum class Kind : std::uint8_t {
    godunov,  ///< the least f between the states if l < r, and the greatest if not
    rusanov,  ///< (f(l) + f(r))/2 - s*(r - l)/2, where s is the largest |f'| between the states
  };

  /// `x` holds the faces' positions and outlives this.
  RiemannFlux(Kind kind, const Expr& flux, const std::string& unknown, std::span<const double> x);

  /// Valid until the next call.
  std::span<const double> operator()(double t, const FaceStates::Pair& states);

 private:
  /// The two states of one face, with f and f' at each.
  struct RiemannProblem {
    double x, t;
    double l, r;
    double f_l, f_r;
    double speed_l, speed_r;
    int pieces;  ///< so many that f' turns at most once in each
  };

  double godunov(const RiemannProblem& jump);
  double rusanov(const RiemannProblem& jump);
  double sonic_state(const RiemannProblem& jump, double from, double to, bool rising_at_from);

  Kind kind_;
  std::span<const double> x_;
  Expr speed_expression_;
  Program flux_;
  Program speed_;
  std::vector<double> work_;
  std::vector<double> fluxes_;
};

}  // namespace fdverify::lines
