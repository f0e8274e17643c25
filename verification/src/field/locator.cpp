#include "field/locator.hpp"

#include <algorithm>

namespace fdverify {
namespace {

constexpr std::size_t leaves_in_branch = 8;
/// Of a cell: a point on a face belongs to the cells on both sides, whatever the round-off.
constexpr double on_face = 1e-9;

}  // namespace

struct Locator::Search {
  Position at{};
  double margin = 0;
  double excess = HUGE_VAL;
  std::optional<MeshPoint> best{};
};

void Locator::Box::include(const Box& other) {
  widest = std::max(widest, other.widest);
  for (std::size_t d = 0; d < 3; ++d) {
    lo[d] = std::min(lo[d], other.lo[d]);
    hi[d] = std::max(hi[d], other.hi[d]);
  }
}

bool Locator::Box::holds(const Position& at, double margin) const {
  for (std::size_t d = 0; d < 3; ++d) {
    if (at[d] < lo[d] - margin * widest || at[d] > hi[d] + margin * widest) return false;
  }
  return true;
}

Locator::Locator(std::shared_ptr<const CellMesh> mesh)
    : mesh_(std::move(mesh)), leaves_(mesh_->cell_count()) {
  constexpr double bulge = 0.125;  // of its range: how far a parabola can pass its three nodes
  in_blocks(leaves_.size(), [&](std::size_t first, std::size_t last) {
    for (std::size_t cell = first; cell < last; ++cell) {
      Box box;
      bool curved = false;
      for (std::size_t piece = 0; piece < mesh_->pieces(cell); ++piece) {
        const Element element = mesh_->element(cell, piece);
        curved = element.shape->degree > 1 && !element.affine;
        for (const Position& at : std::span(element.at).first(element.shape->nodes.size()))
          box.include({at, at});
      }
      if (curved) box = {towards(box.lo, box.hi, -bulge), towards(box.hi, box.lo, -bulge)};
      for (std::size_t d = 0; d < 3; ++d) box.widest = std::max(box.widest, box.hi[d] - box.lo[d]);
      leaves_[cell] = {box, cell};
    }
  });
  build(0, leaves_);
}

void Locator::build(std::size_t branch, std::span<Leaf> leaves) {
  Box box;
  for (const Leaf& leaf : leaves) box.include(leaf.box);
  branches_.resize(std::max(branches_.size(), branch + 1));
  branches_[branch] = box;
  if (leaves.size() <= leaves_in_branch) return;
  std::size_t axis = 0;
  for (std::size_t d = 1; d < 3; ++d) {
    if (box.hi[d] - box.lo[d] > box.hi[axis] - box.lo[axis]) axis = d;
  }
  const std::size_t half = leaves.size() / 2;
  std::nth_element(leaves.begin(), leaves.begin() + static_cast<std::ptrdiff_t>(half), leaves.end(),
                   [axis](const Leaf& a, const Leaf& b) {
                     return a.box.lo[axis] + a.box.hi[axis] < b.box.lo[axis] + b.box.hi[axis];
                   });
  build(2 * branch + 1, leaves.first(half));
  build(2 * branch + 2, leaves.subspan(half));
}

void Locator::visit(std::size_t branch, std::span<const Leaf> leaves, Search& search) const {
  if (search.excess <= on_face || !branches_[branch].holds(search.at, search.margin)) return;
  if (leaves.size() > leaves_in_branch) {
    visit(2 * branch + 1, leaves.first(leaves.size() / 2), search);
    visit(2 * branch + 2, leaves.subspan(leaves.size() / 2), search);
    return;
  }
  for (const auto& [box, cell] : leaves) {
    if (search.excess <= on_face || !box.holds(search.at, search.margin)) continue;
    for (std::size_t piece = 0; piece < mesh_->pieces(cell); ++piece) {
      const Element element = mesh_->element(cell, piece);
      const Position reference = element.reference_of(search.at);
      const double excess = element.shape->excess(reference);
      if (!(excess < search.excess)) continue;
      search.excess = excess;
      search.best = {cell, element, reference};
    }
  }
}

std::optional<MeshPoint> Locator::find(const Position& at) const {
  Search search{at, on_face};
  visit(0, leaves_, search);
  return search.excess <= on_face ? search.best : std::nullopt;
}

std::optional<MeshPoint> Locator::find_near(const Position& at) const {
  if (auto found = find(at)) return found;
  Search search{at, 1};
  visit(0, leaves_, search);
  return search.best;
}

}  // namespace fdverify
