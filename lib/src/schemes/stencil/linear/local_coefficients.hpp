#pragma once

#include <array>
#include <span>
#include <vector>

#include "fdverify/internal/evaluation.hpp"
#include "grid/mesh.hpp"
#include "schemes/stencil/equation.hpp"

namespace fdverify::classical {

/// The coefficients that, put node by node into a formula for constant ones on a uniform grid,
/// make it a formula for the equation on the mesh. Each array has one element if it is the same
/// at every node.
///
/// With spacings p to the left and q to the right, a*(u[j+1] - u[j-1])/(2 h) becomes
/// a*(u[j+1] - u[j-1])/(p + q), and mu*(u[j+1] - 2 u[j] + u[j-1])/h^2 becomes the difference of
/// the fluxes k*u_x through the two faces, over (p + q)/2.
class LocalCoefficients {
 public:
  LocalCoefficients(const Transport& equation, const Mesh& mesh);

  [[nodiscard]] std::size_t size() const { return x_.size(); }
  void move_to(double t);
  /// Takes each speed from where its characteristic was half a step earlier.
  void trace_back(double dt);

  [[nodiscard]] std::span<const double> speed() const { return speeds_; }
  [[nodiscard]] std::span<const double> reaction() const { return reactions_; }
  /// For the weight of the node at this offset: -1, 0 or 1.
  [[nodiscard]] std::span<const double> diffusivity(int offset) const {
    return *(diffusivities_.begin() + 1 + offset);
  }

 private:
  double h_;
  bool periodic_;
  Program speed_, outer_, inner_, reaction_;
  std::vector<double> x_{0};
  std::vector<double> faces_{0, 0};     // one before each node and one after the last
  std::vector<double> spacings_{1, 1};  // across each face, over h
  std::vector<double> speeds_, reactions_, at_nodes_, at_faces_;
  std::array<std::vector<double>, 3> diffusivities_;
};

}  // namespace fdverify::classical
