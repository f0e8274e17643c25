#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "fdverify/internal/evaluation.hpp"
#include "grid/mesh.hpp"

namespace fdverify::plane {

/// The condition on one side, at one time: u = data on a Dirichlet side, and on a Neumann or Robin
/// side the slope along the axis is data - ratio*u.
struct WallData {
  BoundaryKind kind = BoundaryKind::periodic;
  std::vector<std::size_t> nodes{};
  std::vector<double> data{};
  std::vector<double> ratio{};

  [[nodiscard]] bool fixed() const { return kind == BoundaryKind::dirichlet; }
  [[nodiscard]] bool sloped() const {
    return kind == BoundaryKind::neumann || kind == BoundaryKind::robin;
  }
};

/// The row of `node` holds factor*walls[side].data[position].
struct WallLink {
  std::size_t node = 0;
  std::size_t side = 0;
  std::size_t position = 0;
  double factor = 0;
};

/// The conditions on every side. A corner between two Dirichlet sides takes their mean.
class Walls {
 public:
  /// At the initial time.
  Walls(const Problem& problem, const Mesh& mesh);

  void move_to(double t);

  [[nodiscard]] const WallData& operator[](std::size_t side) const { return walls_[side]; }
  /// The nodes whose values are given, each once.
  [[nodiscard]] const std::vector<std::size_t>& fixed_nodes() const { return fixed_nodes_; }
  /// Whether a ratio changes with time, and the operator with it.
  [[nodiscard]] bool ratios_vary() const { return ratios_vary_; }

  /// Sets the fixed nodes of u.
  void impose(std::span<double> u) const;
  /// Adds what the links bring into their rows, times the factor.
  void add_data(std::span<const WallLink> links, double factor, std::span<double> out) const;

 private:
  std::array<WallData, 4> walls_;
  std::array<std::optional<GridFunction>, 4> data_;
  std::array<std::optional<GridFunction>, 4> ratios_;
  std::vector<std::size_t> fixed_nodes_;
  bool ratios_vary_ = false;
};

}  // namespace fdverify::plane
