#include "field/reference_cell.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <string_view>

namespace fdverify {
namespace {

using CornerLists = std::vector<std::vector<std::size_t>>;

// "01 12" is {{0, 1}, {1, 2}}.
CornerLists corner_lists(std::string_view digits) {
  CornerLists lists(digits.empty() ? 0 : 1);
  for (const char digit : digits) {
    if (digit == ' ') {
      lists.emplace_back();
    } else {
      lists.back().push_back(static_cast<std::size_t>(digit - '0'));
    }
  }
  return lists;
}

ReferenceCell outline_of(CellShape outline) {
  const auto cell = [&](std::size_t dimension, std::vector<Position> corners,
                        std::string_view faces, double volume, const Position& centroid) {
    const std::size_t count = corners.size();
    return ReferenceCell{.outline = outline,
                         .dimension = dimension,
                         .corners = count,
                         .nodes = std::move(corners),
                         .faces = corner_lists(faces),
                         .volume = volume,
                         .centroid = {centroid, volume}};
  };
  constexpr double third = 1.0 / 3;
  switch (outline) {
    case CellShape::segment:
      return cell(1, {{0, 0, 0}, {1, 0, 0}}, "0 1", 1, {0.5, 0, 0});
    case CellShape::triangle:
      return cell(2, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, "01 12 20", 0.5, {third, third, 0});
    case CellShape::quadrilateral:
      return cell(2, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, "01 12 23 30", 1, {0.5, 0.5, 0});
    case CellShape::tetrahedron:
      return cell(3, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, "012 013 023 123", third / 2,
                  {0.25, 0.25, 0.25});
    case CellShape::wedge:
      return cell(3, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
                  "012 345 0143 1254 2035", 0.5, {third, third, 0.5});
    case CellShape::pyramid:
      return cell(3, {{-0.5, -0.5, 0}, {0.5, -0.5, 0}, {0.5, 0.5, 0}, {-0.5, 0.5, 0}, {0, 0, 1}},
                  "0123 014 124 234 304", third, {0, 0, 0.25});
    default:
      return cell(
          3,
          {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
          "0473 1265 0154 3267 0123 4567", 1, {0.5, 0.5, 0.5});
  }
}

// Whether x^a*y^b*z^c, with no power above the degree, is in the cell's space of polynomials.
bool spans(const ReferenceCell& cell, const std::array<std::size_t, 3>& powers) {
  const auto [a, b, c] = powers;
  switch (cell.outline) {
    case CellShape::quadrilateral:
    case CellShape::hexahedron:
      return cell.shape == CellShape::quadrilateral9 || cell.shape == CellShape::hexahedron27 ||
             std::ranges::count(powers, 2U) < 2;
    case CellShape::wedge:
      return a + b <= cell.degree && a + b + c < 4;
    default:
      return a + b + c <= cell.degree;
  }
}

std::vector<ReferenceCell::Monomial> monomials_of(const ReferenceCell& cell) {
  std::vector<ReferenceCell::Monomial> all;
  const auto highest = [&](std::size_t d) { return d < cell.dimension ? cell.degree : 0; };
  for (std::size_t c = 0; c <= highest(2); ++c) {
    for (std::size_t b = 0; b <= highest(1); ++b) {
      for (std::size_t a = 0; a <= highest(0); ++a) {
        if (spans(cell, {a, b, c})) all.push_back({{a, b, c}});
        // These make a pyramid's functions match its neighbours' on every face (Bedrosian).
        if (cell.outline == CellShape::pyramid && c == 0 && a > 0 && b > 0 && a + b < 4)
          all.push_back({{a, b, 0}, true});
      }
    }
  }
  return all;
}

std::pair<double, Position> monomial_with_slope(const ReferenceCell::Monomial& monomial,
                                                const Position& at) {
  Position factor{};
  Position rate{};
  for (std::size_t d = 0; d < 3; ++d) {
    const std::size_t power = monomial.powers[d];
    factor[d] = power == 0 ? 1 : power == 1 ? at[d] : at[d] * at[d];
    rate[d] = power == 2 ? 2 * at[d] : static_cast<double>(power);
  }
  if (monomial.rational) {
    factor[2] = at[2] == 1 ? 0 : 1 / (1 - at[2]);
    rate[2] = factor[2] * factor[2];
  }
  return {factor[0] * factor[1] * factor[2],
          {rate[0] * factor[1] * factor[2], factor[0] * rate[1] * factor[2],
           factor[0] * factor[1] * rate[2]}};
}

// Each further node is the mean of some corners.
ReferenceCell make_cell(CellShape shape, CellShape outline, std::string_view further = "") {
  ReferenceCell cell = outline_of(outline);
  cell.shape = shape;
  cell.degree = further.empty() ? 1 : 2;
  for (const auto& corners : corner_lists(further)) {
    Position mean{};
    for (const std::size_t corner : corners) {
      for (std::size_t d = 0; d < 3; ++d)
        mean[d] += cell.nodes[corner][d] / static_cast<double>(corners.size());
    }
    cell.nodes.push_back(mean);
  }
  cell.monomials = monomials_of(cell);
  const std::size_t count = cell.nodes.size();
  Eigen::MatrixXd at_nodes(count, count);
  for (std::size_t i = 0; i < count * count; ++i) {
    at_nodes.data()[i] =
        monomial_with_slope(cell.monomials[i / count], cell.nodes[i % count]).first;
  }
  const Eigen::MatrixXd inverse = at_nodes.inverse();
  cell.coefficients.assign(inverse.data(), inverse.data() + inverse.size());
  cell.centroid.basis = cell.basis(cell.centroid.at);
  return cell;
}

std::vector<ReferenceCell> make_cells() {
  using enum CellShape;
  std::vector<ReferenceCell> cells{
      make_cell(segment3, segment, "01"),
      make_cell(triangle6, triangle, "01 12 20"),
      make_cell(quadrilateral8, quadrilateral, "01 12 23 30"),
      make_cell(quadrilateral9, quadrilateral, "01 12 23 30 0123"),
      make_cell(tetrahedron10, tetrahedron, "01 12 20 03 13 23"),
      make_cell(hexahedron20, hexahedron, "01 12 23 30 45 56 67 74 04 15 26 37"),
      make_cell(hexahedron27, hexahedron,
                "01 12 23 30 45 56 67 74 04 15 26 37 0473 1265 0154 3267 0123 4567 01234567"),
      make_cell(wedge15, wedge, "01 12 20 34 45 53 03 14 25"),
      make_cell(pyramid13, pyramid, "01 12 23 30 04 14 24 34")};
  for (const CellShape shape :
       {segment, triangle, quadrilateral, tetrahedron, hexahedron, wedge, pyramid}) {
    cells.insert(cells.begin(), make_cell(shape, shape));
  }
  return cells;
}

// Newton's method on Legendre's polynomial, from the usual guess at each root.
LineRule gauss_line(std::size_t count) {
  constexpr int newton_steps = 8;
  const auto n = static_cast<double>(count);
  LineRule rule;
  for (std::size_t i = 0; i < count; ++i) {
    double x = -std::cos(std::numbers::pi * (static_cast<double>(i) + 0.75) / (n + 0.5));
    double slope = 1;
    for (int step = 0; step < newton_steps; ++step) {
      const double value = std::legendre(static_cast<unsigned>(count), x);
      slope = n * (x * value - std::legendre(static_cast<unsigned>(count - 1), x)) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes.push_back((1 + x) / 2);
    rule.weights.push_back(1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

}  // namespace

Basis ReferenceCell::basis(const Position& at) const {
  Basis all;
  const std::size_t count = nodes.size();
  for (std::size_t m = 0; m < count; ++m) {
    const auto [value, slope] = monomial_with_slope(monomials[m], at);
    for (std::size_t i = 0; i < count; ++i) {
      const double coefficient = coefficients[i * count + m];
      all.value[i] += coefficient * value;
      for (std::size_t d = 0; d < dimension; ++d) all.slope[i][d] += coefficient * slope[d];
    }
  }
  return all;
}

std::pair<Position, double> ReferenceCell::from_cube(const Position& in_cube) const {
  const auto [r, s, t] = in_cube;
  switch (outline) {
    case CellShape::triangle:
    case CellShape::wedge:
      return {{r * (1 - s), s, t}, 1 - s};
    case CellShape::tetrahedron:
      return {{r * (1 - s) * (1 - t), s * (1 - t), t}, (1 - s) * (1 - t) * (1 - t)};
    case CellShape::pyramid:
      return {{(r - 0.5) * (1 - t), (s - 0.5) * (1 - t), t}, (1 - t) * (1 - t)};
    default:
      return {in_cube, 1};
  }
}

double ReferenceCell::excess(const Position& at) const {
  const auto [x, y, z] = at;
  switch (outline) {
    case CellShape::triangle:
    case CellShape::wedge:
      return std::max({-x, -y, x + y - 1, -z, z - 1});
    case CellShape::tetrahedron:
      return std::max({-x, -y, -z, x + y + z - 1});
    case CellShape::pyramid:
      return std::max(-z, std::max(std::abs(x), std::abs(y)) - (1 - z) / 2);
    default:
      return std::max({-x, -y, -z, x - 1, y - 1, z - 1});
  }
}

const std::vector<ReferenceCell>& reference_cells() {
  static const std::vector<ReferenceCell> cells = make_cells();
  return cells;
}

const ReferenceCell* reference_cell(CellShape shape) {
  const std::vector<ReferenceCell>& cells = reference_cells();
  const auto found = std::ranges::find(cells, shape, &ReferenceCell::shape);
  return found == cells.end() ? nullptr : &*found;
}

std::vector<ReferencePoint> product_rule(const ReferenceCell& cell, const LineRule& line) {
  const std::size_t count = line.nodes.size();
  std::size_t size = 1;
  for (std::size_t d = 0; d < cell.dimension; ++d) size *= count;
  std::vector<ReferencePoint> rule;
  rule.reserve(size);
  for (std::size_t i = 0; i < size; ++i) {
    Position in_cube{};
    double weight = 1;
    for (std::size_t d = 0, rest = i; d < cell.dimension; ++d, rest /= count) {
      in_cube[d] = line.nodes[rest % count];
      weight *= line.weights[rest % count];
    }
    const auto [at, jacobian] = cell.from_cube(in_cube);
    rule.push_back({at, weight * jacobian, cell.basis(at)});
  }
  return rule;
}

std::span<const ReferencePoint> gauss_rule(const ReferenceCell& cell, std::size_t count) {
  thread_local std::map<std::pair<CellShape, std::size_t>, std::vector<ReferencePoint>> rules;
  std::vector<ReferencePoint>& rule = rules[{cell.shape, count}];
  if (rule.empty()) rule = product_rule(cell, gauss_line(count));
  return rule;
}

}  // namespace fdverify
