#pragma once

#include <array>
#include <optional>
#include <vector>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/result.hpp"
#include "field/layout.hpp"
#include "model/case.hpp"

namespace fdverify {

/// How far one run is from conserving an integral.
struct ConservationError {
  double imbalance = not_measured;  ///< the largest change that nothing accounts for
  double t = 0;
  double mass = 0;  ///< the integral of |density|
  /// What the difference between the scheme's flux through the boundary and the equation's may
  /// amount to. It is 0 if nothing crosses, or if the solution there never changes.
  double leeway = 0;
};

/// Compares the change in the integral of a density with what crosses the boundary. That is known
/// if the boundary is closed, from the flux of a scalar law on a line, or from the exact solution.
class ConservationMonitor {
 public:
  ConservationMonitor(const Case& spec, const Expr& density, const Layout& layout);

  void observe(const Frame& frame);
  [[nodiscard]] ConservationError result() const;

 private:
  std::span<const double> densities(const Frame& frame);
  [[nodiscard]] double integral_of(const std::vector<Expr>& solution, double t) const;
  void count_crossing(const Frame& frame);

  const Case& spec_;
  const Layout& layout_;
  const Sites& sites_;  // of the first unknown in the density, to which the others are carried
  Expr density_;
  Program program_;
  bool closed_ = false;
  std::optional<Program> flux_;  // in x, t, u and u_x
  std::vector<double> weights_;
  std::vector<std::vector<double>> coordinates_;
  std::vector<std::span<const double>> inputs_;
  std::vector<Field> carried_;
  std::vector<double> scratch_;

  std::size_t frames_ = 0;
  double start_ = 0;
  double change_ = 0;
  double t_ = 0;
  double inflow_rate_ = 0;
  double inflow_ = 0;
  std::array<double, 4> first_edge_{};  // the two outer values at each end
  double edge_motion_ = 0;
  ConservationError worst_;
};

}  // namespace fdverify
