#pragma once

#include <vector>

#include "model/cells.hpp"
#include "readers/dataset/column.hpp"

namespace fdverify {

/// What a user's solver produced. Its places are given in one of three ways: by `coordinates`
/// alone, by `coordinates` and `cells`, or by `faces` alone. Sizes, node counts and node numbers
/// are checked when it is placed.
struct SolverOutput {
  std::vector<Column> coordinates{};  ///< for each axis of the problem: a row for each point
  /// For each unknown of the problem: a value for each point, or for each cell if `on_cells`. One
  /// with no values is in `others`, or absent; only those that are judged must be present.
  std::vector<Column> unknowns{};
  Column weights{};  ///< may be empty
  Column t{};        ///< empty, one value, or one for each row; the latest rows count

  Cells cells{};  ///< all of the problem's dimension; their nodes are rows of `coordinates`
  /// A rectilinear grid: for each axis, the increasing positions of its cell faces, which are also
  /// its nodes. Values on its nodes or cells run with x fastest.
  std::vector<Column> faces{};
  bool on_cells = false;

  /// Unknowns that stand elsewhere: on a staggered grid, or on the cells where these are on the
  /// points. Each of these is whole in itself, and has no `others`; its `t` may be left empty.
  std::vector<SolverOutput> others{};
};

}  // namespace fdverify
