// Integrals over cells of every shape, against their closed forms.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "field/averages.hpp"
#include "field/difference.hpp"
#include "field/interpolate.hpp"
#include "field/region.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(cells)

using boost::test_tools::tolerance;

Problem box_of(std::size_t dimension, Interval side = {0, 1}) {
  return {.space = std::vector(dimension, side)};
}

// The reference cell, stretched by 2, 3 and 5 along the axes.
CellMesh one_cell(const ReferenceCell& shape) {
  constexpr Position stretch{2, 3, 5};
  CellMesh mesh{.nodes = Points::Arrays(shape.dimension)};
  std::vector<std::size_t> nodes(shape.nodes.size());
  std::iota(nodes.begin(), nodes.end(), std::size_t{0});
  for (const Position& node : shape.nodes) {
    for (std::size_t d = 0; d < shape.dimension; ++d) mesh.nodes[d].push_back(stretch[d] * node[d]);
  }
  mesh.cells.add(shape.shape, nodes);
  return mesh;
}

ElementError interpolation_error(const CellMesh& mesh, const std::string& text) {
  Sites sites(Points::scattered(mesh.nodes, Field(mesh.node_count(), 1)));
  sites.mesh = std::make_shared<const CellMesh>(mesh);
  const Expr u = parse_expression(text);
  const Problem box = box_of(mesh.dimension());
  return element_error(sites, sample(u, sites.points), u, 0, {}, Region(box));
}

BOOST_AUTO_TEST_CASE(volumes_and_second_moments) {
  using enum CellShape;
  const Expr square = parse_expression("x^2");
  for (const auto& [outline, volume, mean] : {std::tuple(segment, 2.0, 4.0 / 3),
                                              {triangle, 3, 4.0 / 6},
                                              {quadrilateral, 6, 4.0 / 3},
                                              {tetrahedron, 5, 4.0 / 10},
                                              {hexahedron, 30, 4.0 / 3},
                                              {wedge, 15, 4.0 / 6},
                                              {pyramid, 10, 4.0 / 20}}) {
    for (const ReferenceCell& shape : reference_cells()) {
      if (shape.outline != outline) continue;
      const CellMesh mesh = one_cell(shape);
      BOOST_TEST(centroids_of(mesh).weight(0) == volume, tolerance(1e-13));
      BOOST_TEST(cell_averages(square, mesh, {}, 0)[0] == mean, tolerance(1e-10));
    }
  }
}

// A linear function is in every cell's space, however the cell is bent.
BOOST_AUTO_TEST_CASE(interpolants_reproduce_their_degree_and_no_more) {
  const std::array<std::string, 3> linear{"(1 + x)", "(1 + x - 2*y)", "(1 + x - 2*y + z/3)"};
  std::mt19937 random(1);
  std::uniform_real_distribution<double> shift(-0.05, 0.05);
  for (const ReferenceCell& shape : reference_cells()) {
    BOOST_TEST_CONTEXT("VTK type " << static_cast<int>(shape.shape)) {
      CellMesh mesh = one_cell(shape);
      const std::string& u = linear.at(shape.dimension - 1);
      const Errors own = interpolation_error(mesh, u + "^" + std::to_string(shape.degree)).norms;
      BOOST_TEST(own.max + own.h1 < 1e-11);
      BOOST_TEST(interpolation_error(mesh, u + "^" + std::to_string(shape.degree + 1)).norms.l2 >
                 0.1);
      for (Field& axis : mesh.nodes) {
        for (double& x : axis) x += shift(random);
      }
      const Errors bent = interpolation_error(mesh, u).norms;
      BOOST_TEST(bent.max + bent.h1 < 1e-11);
      const Element element = mesh.element(0);
      const Position inside = shape.from_cube({0.9, 0.2, shape.dimension == 3 ? 0.3 : 0}).first;
      const Position at{inside[0], shape.dimension > 1 ? inside[1] : 0, inside[2]};
      BOOST_TEST(element.reference_of(element.position(element.point_at(at)))[0] == at[0],
                 tolerance(1e-10));
    }
  }
}

// On [0, 2] the error of x^2 is x*(2 - x).
BOOST_AUTO_TEST_CASE(norms_of_an_interpolant) {
  const Errors norms =
      interpolation_error(one_cell(*reference_cell(CellShape::segment)), "x^2").norms;
  BOOST_TEST(norms.max == 1, tolerance(1e-13));
  BOOST_TEST(norms.l1 == 4.0 / 3, tolerance(1e-13));
  BOOST_TEST(norms.l2 == std::sqrt(16.0 / 15), tolerance(1e-13));
  BOOST_TEST(norms.h1 == std::sqrt(8.0 / 3), tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(a_polygon_need_not_be_convex) {
  CellMesh ell{.nodes = {{2, 2, 1, 1, 0, 0}, {0, 1, 1, 2, 2, 0}}};
  ell.cells.add(CellShape::polygon, std::vector<std::size_t>{0, 1, 2, 3, 4, 5});
  BOOST_TEST(centroids_of(ell).weight(0) == 3, tolerance(1e-14));
  BOOST_TEST(cell_averages(parse_expression("x"), ell, {}, 0)[0] == 5.0 / 6, tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(a_jump_anywhere_in_a_cell) {
  const CellMesh line{.nodes = {{0, 1}}};
  for (const double place : {0.0, 1e-7, 0.013, 0.25, 0.5, 0.7318, 1 - 1e-5, 1.0}) {
    const Expr u = substitute(parse_expression("if(x < y, exp(x), 0)"), {{"y", place}});
    BOOST_CHECK_SMALL(cell_averages(u, line, {}, 0)[0] - std::expm1(place), 1e-13);
  }
  BOOST_CHECK_SMALL(cell_averages(parse_expression("abs(x - 0.3)"), line, {}, 0)[0] - 0.29, 1e-12);
  const Expr ball = parse_expression("x^2 + y^2 + z^2 < 0.81");
  BOOST_CHECK_SMALL(
      cell_averages(ball, {.nodes = {{0, 1}, {0, 1}}}, {}, 0)[0] - std::numbers::pi * 0.81 / 4,
      1e-6);
  BOOST_CHECK_SMALL(cell_averages(ball, {.nodes = {{0, 1}, {0, 1}, {0, 1}}}, {}, 0)[0] -
                        std::numbers::pi * 0.729 / 6,
                    3e-3);
}

BOOST_AUTO_TEST_CASE(averages_take_the_measure) {
  const Expr x = variable("x");
  BOOST_TEST(cell_averages(x, {.nodes = {{1, 3}}}, x, 0)[0] == 13.0 / 6, tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(faces_from_centres) {
  constexpr std::size_t n = 32;
  const auto stretched = [](double i) { return std::expm1(2 * i / n) / std::expm1(2.0); };
  for (const bool midway : {true, false}) {
    Field centres(n);
    for (std::size_t i = 0; i < n; ++i) {
      const auto j = static_cast<double>(i);
      centres[i] = midway ? (stretched(j) + stretched(j + 1)) / 2 : stretched(j + 0.5);
    }
    const auto faces = faces_about(centres, box_of(1), 0, {}, 0);
    BOOST_TEST_REQUIRE(faces.has_value());
    for (std::size_t i = 0; i <= n; ++i)
      BOOST_CHECK_SMALL((*faces)[i] - stretched(static_cast<double>(i)), 1e-11);
  }
  BOOST_TEST(!faces_about(Field{0.3, 0.35, 0.7, 0.72}, box_of(1), 0, {}, 0));
}

// Enough targets that fits are shared. A lattice of four planes cannot fix a fifth power.
BOOST_AUTO_TEST_CASE(scattered_fits_reproduce_polynomials) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> uniform;
  const auto cloud = [&](std::size_t count, bool planes) {
    std::vector<Position> all(count);
    for (Position& at : all) {
      at = {uniform(random), uniform(random), uniform(random)};
      if (planes) at[2] = std::floor(4 * at[2]) / 3;
    }
    return points_at(all, 3);
  };
  const Points to = cloud(3000, false);
  for (const bool planes : {false, true}) {
    const Expr u = parse_expression(planes ? "(x - y)^4*z + z" : "(x - y + 2*z)^5");
    const Points from = cloud(planes ? 400 : 3000, planes);
    const Field error = blend(1, interpolate(from, sample(u, from), to, 4), -1, sample(u, to));
    BOOST_TEST(root_mean_square(error) < 1e-8);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
