#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "field/field.hpp"
#include "model/meaning.hpp"

namespace fdverify {

class Cloud;
class Locator;
struct CellMesh;
struct WallFace;

/// Where one unknown's values stand, and what they stand for. What it works out when first asked is
/// kept, so it is for one thread at a time.
class Sites {
 public:
  Points points{};  ///< none if the unknown is absent
  ValueKind kind = ValueKind::points;
  std::shared_ptr<const CellMesh> mesh{};  ///< may be null if the values are those at points
  bool on_cells = false;  ///< point i stands for the mesh's cell i, and otherwise is its node i
  Field volumes{};        ///< that the points stand for; empty if those are their own weights
  double h = 0;           ///< of a mesh whose points form no grid

  Sites() = default;
  explicit Sites(Points at) : points(std::move(at)) {}

  [[nodiscard]] const Cloud& cloud() const;
  /// These two need a mesh.
  [[nodiscard]] const std::shared_ptr<const Locator>& locator() const;
  [[nodiscard]] const std::vector<WallFace>& walls() const;

 private:
  mutable std::shared_ptr<const Cloud> cloud_;
  mutable std::shared_ptr<const Locator> locator_;
  mutable std::shared_ptr<const std::vector<WallFace>> walls_;
};

/// The sites of each unknown. A field holds the unknowns in turn, each over its own points.
struct Layout {
  std::vector<std::shared_ptr<const Sites>> unknowns{};

  /// Every unknown on the same sites.
  static Layout shared(Sites sites, std::size_t count);

  [[nodiscard]] const Sites& operator[](std::size_t k) const { return *unknowns[k]; }
  [[nodiscard]] bool has(std::size_t k) const { return unknowns[k]->points.size() > 0; }
  [[nodiscard]] bool is_shared() const;
  /// Those of the first unknown that is present.
  [[nodiscard]] const Sites& first() const;
  /// Where an unknown's values begin in a field; for one past the last, the field's size.
  [[nodiscard]] std::size_t offset(std::size_t k) const;
  template <class Values>
  [[nodiscard]] auto part(Values& field, std::size_t k) const {
    return std::span(field).subspan(offset(k), unknowns[k]->points.size());
  }
};

/// The weights that integrate over the domain, with the measure.
Field weights_of(const Sites& sites, const std::optional<Expr>& measure);

/// What the values would be if the solution were this expression.
Field values_of(const Expr& e, const Sites& sites, const std::optional<Expr>& measure, double t);

/// The values, as if they were those at the sites' points, interpolated to other points.
Field interpolate(const Sites& from, std::span<const double> values, const Points& to,
                  double order);

/// What the values would be on other sites of the same kind, with an error far below h^order.
Field carry(const Sites& from, std::span<const double> values, const Sites& to,
            const std::optional<Expr>& measure, double order);

/// Values on a tensor grid, taken as averages over the cells about its points or as the nodes of
/// multilinear elements. Nothing if there is no such grid or no such cells. `rounding` is that of
/// the coordinates, as a share of the box.
std::optional<Sites> on_implied_cells(const Points& points, ValueKind kind, const Problem& problem,
                                      const Resolution& resolution, double rounding);

}  // namespace fdverify
