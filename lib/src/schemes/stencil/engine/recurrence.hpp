#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "fdverify/internal/schemes.hpp"
#include "grid/mesh.hpp"
#include "kernels/three_point.hpp"
#include "schemes/stencil/engine/wall.hpp"

namespace fdverify::classical {

/// What node j's equation makes of the value at node j + space and level n + time.
struct Weight {
  int space = 0;
  double time = 0;               ///< 1 is the new level; only a source stands between levels
  std::vector<double> values{};  ///< one for each node, or one for all

  [[nodiscard]] double at(std::size_t j) const { return values[values.size() == 1 ? 0 : j]; }
};

struct Forcing {
  Expr function{};  ///< of x and t
  std::vector<Weight> weights{};
};

/// The weighted sum of the solution equals the weighted sums of the sources.
struct Stencils {
  std::vector<Weight> terms{};
  std::vector<Forcing> sources{};
};

/// A fully discrete scheme as numbers on one mesh. Where `u` is passed, it points at node 0 of
/// level n, and u[-1] and u[nodes] are ghosts.
struct Recurrence {
  Stencils stencils{};
  Closing closing{};
  /// If the weights change, sets their values, not their sizes, for the step that starts at t.
  std::function<void(double t, const double* u, Stencils&)> update{};
  /// Adds a nonlinear part, which reads three points, to an explicit scheme whose new level has
  /// the weight 1.
  std::function<void(const double* u, std::span<double> next)> nonlinear{};
  /// A tuned rule that equals the terms and the nonlinear part together.
  std::optional<kernels::ThreePointRule> kernel{};
};

/// Marches the recurrence from these levels, the one at step 0 first. There are as many as
/// levels_needed gives.
std::unique_ptr<Stepper> march(Recurrence recurrence, const Mesh& mesh,
                               std::vector<std::vector<double>> first_levels);

/// How many levels a step reads.
std::size_t levels_needed(const Recurrence& recurrence, const Mesh& mesh);

/// The time, in steps after level n, about which these source weights are centred at node j.
double centre_time(const std::vector<Weight>& source, std::size_t j);

/// The largest |space|.
std::size_t reach_of(const std::vector<Weight>& weights);

/// Whether the new level occurs at one node only.
bool is_explicit(const std::vector<Weight>& terms);

/// Removes the weights that are zero and stay so.
void drop_zeros(Recurrence& recurrence);

/// How many nodes to the right of j lies the unknown that node j's equation determines.
int pivot_offset(const std::vector<Weight>& terms, const Closing& closing, std::size_t j);

/// Gives each equation to the node that it determines, and scales it so that the new level's
/// largest weight is 1. That weight was `largest`, which allocates only the first time.
void normalise(Stencils& stencils, int pivot, const Mesh& mesh, std::vector<double>& largest);

/// Marches a scheme for an equation in u_t from the problem's initial data. Any further levels
/// that it needs come from its own operator in space, accurately enough to keep its order.
std::unique_ptr<Stepper> start_recurrence(Recurrence recurrence, const Mesh& mesh);

/// The same for a three-level scheme for an equation in u_tt. Its first step uses the scheme
/// itself, with the level before the start taken as u[1] - 2*dt*rate.
std::unique_ptr<Stepper> start_recurrence(Recurrence recurrence, const Mesh& mesh,
                                          const Expr& rate);

}  // namespace fdverify::classical
