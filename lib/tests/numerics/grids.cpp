#include <boost/test/unit_test.hpp>
#include <cmath>

#include "grid/axis.hpp"
#include "grid/ghosts.hpp"

BOOST_AUTO_TEST_SUITE(grids)

using namespace fdverify;
using Numbers = std::vector<double>;

/// The ghost's error for (1 + s)^degree, whose slope at the wall is the degree.
double ghost_error(const GhostWeights& ghost, const Numbers& s, double at, std::size_t degree) {
  const auto power = static_cast<double>(degree);
  double sum = ghost.datum * power - std::pow(1 + at, power);
  double size = 1;
  for (std::size_t i = 0; i < ghost.nodes.size(); ++i) {
    const double term = ghost.nodes[i] * std::pow(1 + s[i], power);
    sum += term;
    size += std::abs(term);
  }
  return std::abs(sum) / size;
}

BOOST_AUTO_TEST_CASE(ghosts_are_exact_up_to_their_degree_and_no_further) {
  const Numbers even{0, 1, 2, 3, 4, 5, 6, 7, 8};
  const Numbers uneven{0, 0.7, 1.9, 2.5, 4, 4.8, 6.3, 7, 8.6};
  for (const Numbers& given : {Numbers(), uneven}) {
    for (std::size_t count = 1; count <= 5; ++count) {
      for (const WallPolynomial& polynomial :
           {WallPolynomial{count}, {count, true}, {count, false, 2}, {count, true, 2}}) {
        const std::size_t highest = polynomial.sloped ? count : count - 1;
        for (const double at : {-1.0, -2.5}) {
          const GhostWeights ghost = ghost_weights(polynomial, at, given);
          const Numbers& s = given.empty() ? even : given;
          for (std::size_t degree = 0; degree <= highest; ++degree) {
            BOOST_TEST(ghost_error(ghost, s, at, degree) < 1e-14);
          }
          BOOST_TEST(ghost_error(ghost, s, at, highest + 1) > 1e-4);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_usual_ghost_node_is_the_sloped_parabola) {
  const GhostWeights ghost = ghost_weights({.count = 2, .sloped = true}, -1);
  BOOST_TEST(ghost.nodes == (Numbers{0, 1}));
  BOOST_TEST(ghost.datum == -2);
}

BOOST_AUTO_TEST_CASE(a_stretched_axis_is_mirrored_in_its_walls) {
  const Axis axis{.nodes = {0, 1, 3, 7}, .span = {0, 7}, .uniform = false};
  BOOST_TEST(axis.faces() == (Numbers{-0.5, 0.5, 2, 5, 9}));
  BOOST_TEST(axis.face_gaps() == (Numbers{1, 1, 2, 4, 4}));
  BOOST_TEST(axis.padded(2, 1) == (Numbers{-3, -1, 0, 1, 3, 7, 11, 13}));
  BOOST_TEST(axis.width(0) == 0.5);
  BOOST_TEST(axis.width(2) == 3);
}

BOOST_AUTO_TEST_CASE(a_periodic_axis_wraps_round) {
  const Axis axis{.nodes = {0, 1, 3}, .span = {0, 7}, .periodic = true, .uniform = false};
  BOOST_TEST(axis.faces() == (Numbers{5, 0.5, 2, 5}));
  BOOST_TEST(axis.face_gaps() == (Numbers{4, 1, 2, 4}));
  BOOST_TEST(axis.padded(1, 1) == (Numbers{-4, 0, 1, 3, 7}));
  BOOST_TEST(axis.padded(1, 0) == (Numbers{3, 0, 1, 3, 0}));
  BOOST_TEST(axis.width(0) == 2.5);
}

BOOST_AUTO_TEST_SUITE_END()
