#include "field/region.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace fdverify {
namespace {

// SplitMix64's finaliser: sums of these tell sets of nodes apart, in whatever order they come.
std::uint64_t scrambled(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

// Visits every face of every element, with a key that its neighbour gives it too.
template <class Visit>
void for_each_face(const CellMesh& mesh, const Visit& visit) {
  for (std::size_t cell = 0; cell < mesh.cell_count(); ++cell) {
    for (std::size_t piece = 0; piece < mesh.pieces(cell); ++piece) {
      const Element element = mesh.element(cell, piece);
      for (std::size_t face = 0; face < element.shape->faces.size(); ++face) {
        std::uint64_t key = 0;
        for (const std::size_t corner : element.shape->faces[face])
          key += scrambled(element.nodes[corner]);
        visit(WallFace{cell, piece, face}, key);
      }
    }
  }
}

}  // namespace

Region::Region(const Problem& problem, const std::optional<Expr>& inequality) : problem_(&problem) {
  if (inequality) inequality_.emplace(*inequality);
}

Region::Region(const Problem& problem, std::shared_ptr<const Locator> mesh)
    : problem_(&problem), mesh_(std::move(mesh)) {}

bool Region::contains(const Position& at) const {
  for (std::size_t d = 0; d < problem_->dimension(); ++d) {
    if (at[d] < problem_->space[d].lo || at[d] > problem_->space[d].hi) return false;
  }
  return inequality_ ? (*inequality_)(at) > 0 : !mesh_ || mesh_->find(at);
}

bool Region::all_around(const Position& at, double reach, bool inside, bool in_box) const {
  const std::size_t dimension = problem_->dimension();
  const auto count = static_cast<std::size_t>(std::lround(std::pow(3, dimension)));
  for (std::size_t i = 0; i < count; ++i) {
    Position moved = at;
    for (std::size_t d = 0, rest = i; d < dimension; ++d, rest /= 3) {
      constexpr std::array<double, 3> steps{0, -1, 1};
      const Interval& side = problem_->space[d];
      moved[d] += steps[rest % 3] * reach * side.length();
      if (in_box) moved[d] = std::clamp(moved[d], side.lo, side.hi);
    }
    if (contains(moved) != inside) return false;
  }
  return true;
}

bool Region::surrounds(const Position& at, double reach) const {
  return all_around(at, reach, true);
}

bool Region::admits(const Position& at, double reach) const {
  return all_around(at, reach, true, true);
}

bool Region::touches(const Position& at, double reach) const {
  return !all_around(at, reach, false);
}

Points Region::lattice(std::size_t count) const {
  Points all = cell_centres(*problem_, count);
  if (is_box()) return all;
  Points::Arrays kept(all.dimension());
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Position at = position_of(all, i);
    if (!contains(at)) continue;
    for (std::size_t d = 0; d < kept.size(); ++d) kept[d].push_back(at[d]);
  }
  Field weights(kept[0].size(), all.weight(0));
  return Points::scattered(std::move(kept), std::move(weights));
}

double Region::volume() const {
  constexpr std::size_t cells = 1 << 16;
  if (is_box()) return volume_of(*problem_);
  const Points inside = lattice(cells);
  return inside.size() == 0 ? 0 : static_cast<double>(inside.size()) * inside.weight(0);
}

std::vector<Position> Region::boundary(std::size_t n) const {
  constexpr int bisections = 8;
  const std::size_t dimension = problem_->dimension();
  const Points inside = lattice(static_cast<std::size_t>(std::pow(n, dimension)));
  std::vector<Position> found;
  for (std::size_t i = 0; i < inside.size(); ++i) {
    for (std::size_t side = 0; side < 2 * dimension; ++side) {
      Position in = position_of(inside, i);
      Position out = in;
      out[side / 2] +=
          (side % 2 == 0 ? -1 : 1) * problem_->space[side / 2].length() / static_cast<double>(n);
      if (contains(out)) continue;
      for (int step = 0; step < bisections; ++step) {
        const Position middle = towards(in, out, 0.5);
        (contains(middle) ? in : out) = middle;
      }
      found.push_back(in);
    }
  }
  return found;
}

// A face that no other cell lists may still have one behind it: at a hanging node, or where the
// cells do not share their nodes.
std::vector<WallFace> wall_faces(const CellMesh& mesh, const Locator& locator) {
  constexpr double just_beyond = 1.25;  // times as far from the cell's centre as the face is
  std::vector<std::uint64_t> keys;
  for_each_face(mesh, [&](const WallFace& /*face*/, std::uint64_t key) { keys.push_back(key); });
  std::sort(keys.begin(), keys.end());
  std::vector<std::uint64_t> single;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if ((i == 0 || keys[i - 1] != keys[i]) && (i + 1 == keys.size() || keys[i + 1] != keys[i]))
      single.push_back(keys[i]);
  }
  std::vector<WallFace> walls;
  for_each_face(mesh, [&](WallFace wall, std::uint64_t key) {
    if (!std::binary_search(single.begin(), single.end(), key)) return;
    const Element element = mesh.element(wall.cell, wall.piece);
    Position middle{};
    double count = 0;
    for (const std::size_t corner : element.shape->faces[wall.face])
      middle = towards(middle, element.shape->nodes[corner], 1 / ++count);
    wall.centre = element.position(element.point_at(middle));
    if (!locator.find(towards(element.centre, wall.centre, just_beyond))) walls.push_back(wall);
  });
  return walls;
}

}  // namespace fdverify
