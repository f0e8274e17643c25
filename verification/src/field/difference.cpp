#include "field/difference.hpp"

#include <cmath>
#include <functional>
#include <map>

#include "field/region.hpp"

namespace fdverify {
namespace {

struct ValueAndGradient {
  double value = 0;
  Position gradient{};
};

/// Sets a value for each position, or nothing where there is none to compare with. Each thread
/// works with its own copy.
using ReferenceField =
    std::function<void(const PositionBatch&, std::span<std::optional<ValueAndGradient>>)>;

ValueAndGradient interpolant(const Sites& sites, std::span<const double> values, std::size_t cell,
                             const Element& element, const ReferencePoint& point) {
  if (sites.on_cells) return {values[cell]};
  const double base = values[element.nodes[0]];
  double sum = 0;
  Position slope{};
  for (std::size_t i = 1; i < element.shape->nodes.size(); ++i) {
    const double value = values[element.nodes[i]] - base;
    sum += value * point.basis.value[i];
    for (std::size_t d = 0; d < 3; ++d) slope[d] += value * point.basis.slope[i][d];
  }
  return {base + sum, element.jacobian(point).gradient(slope)};
}

ValueAndGradient interpolant(const Sites& sites, std::span<const double> values,
                             const MeshPoint& point) {
  return interpolant(sites, values, point.cell, point.element,
                     {.at = point.reference, .basis = point.element.shape->basis(point.reference)});
}

// Gauss's points, which integrate the square of the error's first two terms exactly, and then
// points of no weight where the error of an interpolant peaks.
std::vector<ReferencePoint> error_rule(const ReferenceCell& shape) {
  constexpr double inside = 1e-9;  // so that the reference is taken on this cell's side of a jump
  const std::size_t spare = shape.dimension == 1 ? 12 : shape.dimension == 2 ? 4 : 3;
  const auto gauss = gauss_rule(shape, shape.degree + spare);
  std::vector<ReferencePoint> rule(gauss.begin(), gauss.end());
  for (const ReferencePoint& point : product_rule(shape, {{inside, 0.5, 1 - inside}, {0, 0, 0}})) {
    const auto is_same = [&](const ReferencePoint& other) {
      return std::abs(other.at[0] - point.at[0]) + std::abs(other.at[1] - point.at[1]) +
                 std::abs(other.at[2] - point.at[2]) <
             10 * inside;
    };
    if (std::ranges::none_of(rule, is_same)) rule.push_back(point);
  }
  return rule;
}

// Until the end, l2 and h1 hold squares.
void add_point(ElementError& total, double weight, const ValueAndGradient& own,
               const ValueAndGradient& reference) {
  const double error = std::abs(own.value - reference.value);
  total.reference_is_finite = total.reference_is_finite && std::isfinite(reference.value);
  total.norms.max = std::max(total.norms.max, error);
  if (weight == 0) return;
  total.norms.l1 += weight * error;
  total.norms.l2 += weight * error * error;
  for (std::size_t d = 0; d < 3; ++d) {
    const double slope = own.gradient[d] - reference.gradient[d];
    total.norms.h1 += weight * slope * slope;
  }
  total.sums.add(weight, own.value, reference.value);
}

ElementError total_of(const std::vector<ElementError>& blocks) {
  ElementError total;
  for (const auto& [norms, sums, finite] : blocks) {
    total = {{std::max(total.norms.max, norms.max), total.norms.l1 + norms.l1,
              total.norms.l2 + norms.l2, total.norms.h1 + norms.h1},
             {total.sums.mass + sums.mass, total.sums.difference + sums.difference,
              total.sums.product + sums.product, total.sums.square + sums.square},
             total.reference_is_finite && finite};
  }
  total.norms.l2 = std::sqrt(total.norms.l2);
  total.norms.h1 = std::sqrt(total.norms.h1);
  if (std::isnan(total.norms.l1) || total.sums.mass == 0) total.norms = {};
  return total;
}

ElementError compare_elements(const Sites& sites, std::span<const double> values,
                              const std::optional<Expr>& measure, const ReferenceField& shared) {
  const CellMesh& mesh = *sites.mesh;
  const SpaceFunction shared_density(measure.value_or(1));
  std::vector<ElementError> blocks(block_count(mesh.cell_count()));
  in_blocks(mesh.cell_count(), [&](std::size_t first, std::size_t last) {
    ReferenceField reference = shared;  // NOLINT(performance-unnecessary-copy-initialization)
    SpaceFunction density = shared_density;
    std::map<CellShape, std::vector<ReferencePoint>> rules;
    PositionBatch batch;
    std::vector<std::optional<ValueAndGradient>> expected;
    ElementError total;
    for (std::size_t cell = first; cell < last; ++cell) {
      for (std::size_t piece = 0; piece < mesh.pieces(cell); ++piece) {
        const Element element = mesh.element(cell, piece);
        if (element.central.determinant() == 0) continue;
        std::vector<ReferencePoint>& rule = rules[element.shape->shape];
        if (rule.empty()) rule = error_rule(*element.shape);
        batch.resize(rule.size());
        for (std::size_t i = 0; i < rule.size(); ++i) batch.set(i, element.position(rule[i]));
        expected.assign(rule.size(), std::nullopt);
        reference(batch, expected);
        const auto weights = density(batch);
        for (std::size_t i = 0; i < rule.size(); ++i) {
          if (!expected[i]) continue;
          add_point(total, std::abs(element.volume(rule[i])) * weights[i],
                    interpolant(sites, values, cell, element, rule[i]), *expected[i]);
        }
      }
    }
    blocks[first / block_size] = total;
  });
  return total_of(blocks);
}

}  // namespace

FitSums fit_sums(std::span<const double> values, std::span<const double> weights,
                 std::span<const double> reference) {
  FitSums sums;
  for (std::size_t i = 0; i < values.size(); ++i) sums.add(weights[i], values[i], reference[i]);
  return sums;
}

Adjustment best_adjustment(UpTo freedom, const FitSums& sums) {
  const Adjustment best{freedom == UpTo::scale ? sums.product / sums.square : 1,
                        freedom == UpTo::constant ? -sums.difference / sums.mass : 0};
  return std::isfinite(best.factor + best.shift) ? best : Adjustment{};
}

ElementError element_error(const Sites& sites, std::span<const double> values, const Expr& exact,
                           double t, const std::optional<Expr>& measure, const Region& region) {
  std::vector<SpaceFunction> slopes;
  slopes.reserve(sites.points.dimension());
  for (std::size_t d = 0; d < sites.points.dimension(); ++d)
    slopes.emplace_back(differentiate(exact, axis_names[d]), t);
  return compare_elements(
      sites, values, measure,
      [value = SpaceFunction(exact, t), slopes, region](const PositionBatch& at, auto out) mutable {
        const auto found = value(at);
        for (std::size_t i = 0; i < out.size(); ++i) {
          if (std::isfinite(found[i]) || region.contains(at[i]))
            out[i] = ValueAndGradient{found[i]};
        }
        for (std::size_t d = 0; d < slopes.size(); ++d) {
          const auto slope = slopes[d](at);
          for (std::size_t i = 0; i < out.size(); ++i) {
            if (out[i]) out[i]->gradient[d] = slope[i];
          }
        }
      });
}

ElementError element_difference(const Sites& sites, std::span<const double> values,
                                const Sites& other, std::span<const double> other_values,
                                const std::optional<Expr>& measure) {
  const Locator& locator = *other.locator();
  return compare_elements(
      sites, values, measure,
      [&, last = std::optional<MeshPoint>()](const PositionBatch& at, auto out) mutable {
        for (std::size_t i = 0; i < out.size(); ++i) {
          // Most points lie in the same cell as the one before.
          if (last) last->reference = last->element.reference_of(at[i]);
          if (!last || !(last->element.shape->excess(last->reference) <= 0))
            last = locator.find_near(at[i]);
          if (last) out[i] = interpolant(other, other_values, *last);
        }
      });
}

double interpolant_at(const Sites& sites, std::span<const double> values, const MeshPoint& point) {
  return interpolant(sites, values, point).value;
}

}  // namespace fdverify
