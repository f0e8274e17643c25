// Lobatto's rules reach the faces of a cell, so no jump can hide from them next to one. Each rule
// has a lower one embedded in it; where the two disagree, the cell is integrated line by line.
#include "field/averages.hpp"

#include <cmath>
#include <functional>
#include <map>

namespace fdverify {
namespace {

/// Of a cell: keeps the end nodes off a jump that lies on a face, at a cost below round-off.
constexpr double off_face = 1e-12;

struct EmbeddedRule {
  LineRule upper{};
  LineRule lower{};  ///< on the same nodes
};

/// Lobatto's rule of four points, and Kronrod's extension of it: degrees 5 and 9.
const EmbeddedRule& seven_points() {
  static const EmbeddedRule rule = [] {
    const double a = std::sqrt(2.0 / 3) / 2;
    const double b = std::sqrt(0.2) / 2;
    const std::vector nodes{off_face, 0.5 - a, 0.5 - b, 0.5, 0.5 + b, 0.5 + a, 1 - off_face};
    return EmbeddedRule{
        {nodes,
         {11.0 / 420, 36.0 / 245, 125.0 / 588, 8.0 / 35, 125.0 / 588, 36.0 / 245, 11.0 / 420}},
        {nodes, {1.0 / 12, 0, 5.0 / 12, 0, 5.0 / 12, 0, 1.0 / 12}}};
  }();
  return rule;
}

/// Simpson's rule, and Lobatto's of five points: degrees 3 and 7.
const EmbeddedRule& five_points() {
  static const EmbeddedRule rule = [] {
    const double a = std::sqrt(3.0 / 7) / 2;
    const std::vector nodes{off_face, 0.5 - a, 0.5, 0.5 + a, 1 - off_face};
    return EmbeddedRule{{nodes, {1.0 / 20, 49.0 / 180, 16.0 / 45, 49.0 / 180, 1.0 / 20}},
                        {nodes, {1.0 / 6, 0, 2.0 / 3, 0, 1.0 / 6}}};
  }();
  return rule;
}

/// What can be afforded in each dimension. A jump makes the rules differ by 1/20 of its height or
/// more, and a smooth function's upper rule is far better than their difference.
struct QuadratureEffort {
  double smooth;     ///< of the variation in the cell: a smaller difference shows no jump
  double rough;      ///< of that variation: the error allowed to each piece of a line
  double round_off;  ///< of the values: a smaller difference is noise
  int splits;        ///< of one line, so that noise cannot keep it going
};
constexpr std::array<QuadratureEffort, 3> efforts{
    {{1e-8, 1e-15, 1e-14, 400}, {1e-6, 1e-7, 1e-12, 40}, {1e-4, 2e-3, 1e-10, 8}}};

/// The integral over [0, 1] of a function that may have jumps and kinks.
class LineIntegral {
 public:
  LineIntegral(std::function<double(double)> f, double tolerance, int splits)
      : f_(std::move(f)), tolerance_(tolerance), splits_(splits) {}

  double over(double a, double b) {
    const auto& [upper, lower] = seven_points();
    std::array<double, 7> values{};
    const auto node = [&](std::size_t i) { return std::lerp(a, b, upper.nodes[i]); };
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = f_(node(i));
    const double integral = (b - a) * inner(upper.weights, values);
    const double doubt = std::abs(integral - (b - a) * inner(lower.weights, values));
    if (!(doubt > tolerance_) || splits_-- <= 0) return integral;

    std::size_t steepest = 0;
    const auto rise = [&](std::size_t i) { return std::abs(values[i + 1] - values[i]); };
    for (std::size_t i = 1; i + 1 < values.size(); ++i) {
      if (rise(i) > rise(steepest)) steepest = i;
    }
    const auto [gap, mean] =
        find_step({node(steepest), node(steepest + 1)}, values[steepest], values[steepest + 1])
            .value_or(Step{{(a + b) / 2, (a + b) / 2}});
    const double left = over(a, gap.lo);
    return left + gap.length() * mean + over(gap.hi, b);
  }

 private:
  struct Step {
    Interval gap{};
    double mean = 0;
  };

  // Bisects towards the larger change. A jump keeps its height, where a slope loses half each time.
  std::optional<Step> find_step(Interval gap, double left, double right) {
    constexpr double kept_height = 0.75;
    for (double height = std::abs(right - left); height * gap.length() > tolerance_;) {
      const double middle = (gap.lo + gap.hi) / 2;
      if (middle <= gap.lo || middle >= gap.hi) break;
      const double value = f_(middle);
      const bool in_lower_half = std::abs(value - left) > std::abs(right - value);
      (in_lower_half ? gap.hi : gap.lo) = middle;
      (in_lower_half ? right : left) = value;
      if (!(std::abs(right - left) > kept_height * height)) return std::nullopt;
      height = std::abs(right - left);
    }
    return Step{gap, (left + right) / 2};
  }

  std::function<double(double)> f_;
  double tolerance_;
  int splits_;
};

/// One element's part of a cell's average.
struct PieceAverage {
  double mean = 0;
  double mass = 0;  ///< the signed integral of the measure
  double doubt = 0;
  Interval range{};
};

class Averager {
 public:
  Averager(const Expr& e, const std::optional<Expr>& measure, double t, std::size_t dimension)
      : f_(e, t), effort_(efforts.at(dimension - 1)) {
    if (measure) measure_.emplace(*measure);
  }

  PieceAverage over(const Element& element) {
    const auto noise = [&](const PieceAverage& piece) {
      return effort_.round_off * std::max(-piece.range.lo, piece.range.hi);
    };
    const auto is_smooth = [&](const PieceAverage& piece) {
      return !(piece.doubt > effort_.smooth * piece.range.length() + noise(piece));
    };
    // Simpson's rule says too little about a cell that is collapsed from a cube.
    if (element.shape->outline == CellShape::hexahedron) {
      if (const PieceAverage piece = by_rule(element, five_points()); is_smooth(piece))
        return piece;
    }
    PieceAverage piece = by_rule(element, seven_points());
    if (is_smooth(piece)) return piece;
    const double tolerance = effort_.rough * piece.range.length() + noise(piece) / 16;
    piece.mean += by_lines(element, piece, tolerance, {}, element.shape->dimension - 1);
    return piece;
  }

 private:
  struct Table {
    std::vector<ReferencePoint> points{};
    Field lower_share{};  ///< each point's weight in the lower rule, over that in the upper
  };

  const Table& table_for(const ReferenceCell& shape, const EmbeddedRule& rule) {
    Table& table = tables_[{shape.shape, rule.upper.nodes.size()}];
    if (!table.points.empty()) return table;
    table.points = product_rule(shape, rule.upper);
    for (const ReferencePoint& point : product_rule(shape, rule.lower))
      table.lower_share.push_back(point.weight / table.points[table.lower_share.size()].weight);
    return table;
  }

  PieceAverage by_rule(const Element& element, const EmbeddedRule& rule) {
    const auto& [points, lower_share] = table_for(*element.shape, rule);
    batch_.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) batch_.set(i, element.position(points[i]));
    const auto values = f_(batch_);
    const auto density = measure_ ? (*measure_)(batch_) : std::span<const double>();
    const double determinant = element.central.determinant();
    const double central = values[values.size() / 2];
    std::array<double, 2> mass{};
    std::array<double, 2> sum{};
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double weight =
          (element.affine ? points[i].weight * determinant : element.volume(points[i])) *
          (measure_ ? density[i] : 1);
      mass[0] += weight;
      mass[1] += weight * lower_share[i];
      sum[0] += weight * (values[i] - central);
      sum[1] += weight * lower_share[i] * (values[i] - central);
    }
    if (mass[0] == 0) return {central};
    return {central + sum[0] / mass[0], mass[0], std::abs(sum[0] / mass[0] - sum[1] / mass[1]),
            extent(values)};
  }

  // What the first estimate leaves of the average, integrated over the cube's axes up to this one.
  double by_lines(const Element& element, const PieceAverage& first, double tolerance,
                  Position in_cube, std::size_t axis) {
    const auto integrand = [&](double x) {
      in_cube[axis] = x;
      if (axis > 0) return by_lines(element, first, tolerance, in_cube, axis - 1);
      const auto [reference, collapse] = element.shape->from_cube(in_cube);
      const ReferencePoint point = element.point_at(reference);
      const Position at = element.position(point);
      return (f_(at) - first.mean) * (measure_ ? (*measure_)(at) : 1) * collapse *
             element.jacobian(point).determinant() / first.mass;
    };
    return LineIntegral(std::ref(integrand), tolerance, effort_.splits).over(0, 1);
  }

  SpaceFunction f_;
  std::optional<SpaceFunction> measure_;
  QuadratureEffort effort_;
  PositionBatch batch_;
  std::map<std::pair<CellShape, std::size_t>, Table> tables_;
};

}  // namespace

Field cell_averages(const Expr& e, const CellMesh& mesh, const std::optional<Expr>& measure,
                    double t) {
  Field averages(mesh.cell_count());
  const Averager fresh(e, measure, t, mesh.dimension());
  in_blocks(averages.size(), [&](std::size_t first, std::size_t last) {
    Averager averager = fresh;
    for (std::size_t cell = first; cell < last; ++cell) {
      const PieceAverage start = averager.over(mesh.element(cell));
      double mass = start.mass;
      double surplus = 0;
      for (std::size_t piece = 1; piece < mesh.pieces(cell); ++piece) {
        const PieceAverage next = averager.over(mesh.element(cell, piece));
        mass += next.mass;
        surplus += next.mass * (next.mean - start.mean);
      }
      averages[cell] = start.mean + (mass == 0 ? 0 : surplus / mass);
    }
  });
  return averages;
}

}  // namespace fdverify
