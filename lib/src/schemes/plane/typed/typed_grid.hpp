#pragma once

#include <optional>
#include <vector>

#include "fdverify/method.hpp"
#include "schemes/plane/space/wide_stencil.hpp"
#include "schemes/stencil/formula/placement.hpp"

namespace fdverify::plane {

/// A typed formula on one grid, closed at the walls. A steady one has the new level alone.
class TypedGrid {
 public:
  /// Throws InputError unless the cells are equal squares.
  TypedGrid(const Problem& problem, const Resolution& resolution, const Method& method);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] const typed::LinearEquation& equation() const { return equation_; }
  /// How many earlier levels the formula reads.
  [[nodiscard]] std::size_t depth() const { return stencils_.size() - 1; }
  /// The highest order that a formula of its shape can have.
  [[nodiscard]] int order() const { return order_; }

  /// Solves for the level after that at time t, from the earlier ones, newest first.
  void solve(double t, std::span<const std::vector<double>> earlier, std::span<double> u);
  /// Sets the fixed nodes to their values at time t.
  void impose(double t, std::span<double> u);

 private:
  void assemble(double t);

  Formula formula_;
  typed::LinearEquation equation_;
  typed::Spacing spacing_;
  Mesh mesh_;
  Walls walls_;
  int order_;
  bool varies_;
  GridFunction source_;                 // the formula's right side, by the time of level n
  std::vector<WideStencil> stencils_;   // of the levels n + 1, n, ...
  std::vector<double> diagonal_;        // of the new level, if it is explicit
  std::optional<SparseSolver> solver_;  // and its factors if not
};

}  // namespace fdverify::plane
