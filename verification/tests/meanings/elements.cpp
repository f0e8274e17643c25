// Finite elements, on the box and on a disc.
#include <random>

#include "outcome.hpp"
#include "triangles.hpp"

namespace fdverify::testing {
BOOST_AUTO_TEST_SUITE(elements)

using boost::test_tools::tolerance;
using std::numbers::pi;

double exact(double x, double y) { return std::exp(x) * std::sin(pi * y) + x * y * y; }
double load(double x, double y) { return (pi * pi - 1) * std::exp(x) * std::sin(pi * y) - 2 * x; }
double on_circle(double x, double y) { return std::hypot(x, y) > 1 - 1e-9 ? 1 : 0; }

std::string poisson(const std::string& expect, const std::string& domain = "",
                    const std::string& values = "elements", bool has_exact = true) {
  return "expect = { " + expect + " }\nrefine.n = [8, 16, 32, 64]\nmethod.values = '" + values +
         "'\n[problem]\nequation = '-u_xx - u_yy = 0'\nboundary = 'dirichlet'\n" +
         (has_exact ? "exact = 'exp(x)*sin(pi*y) + x*y^2'\n" : "") +
         (domain.empty() ? "x = [0, 1]\ny = [0, 1]"
                         : "x = [-1, 1]\ny = [-1, 1]\ndomain = '" + domain + "'");
}

Solution on_square(const Resolution& level) {
  return linear_elements(square_mesh(level.n), load, exact,
                         [](double x, double y) { return x * (1 - x) * y * (1 - y) == 0; });
}

Solution on_disc(const Resolution& level) {
  return linear_elements(disc_mesh(level.n / 2), load, exact, on_circle);
}

Solution without_cells(Solution solution, const Plane& where) {
  std::erase_if(solution.cells, [&](const auto& cell) {
    return where(solution.coordinates[0][cell[0]], solution.coordinates[1][cell[0]]) != 0;
  });
  return solution;
}

const std::array<std::string, 2> discs{"x^2 + y^2 < 1", "mesh"};

BOOST_AUTO_TEST_CASE(errors_are_those_of_other_codes) {
  const CaseResult result = verify(poisson("order = 1, norm = 'h1'"), on_square);
  check_outcome(result, "pass");
  // FEniCS 2019.2's errornorm.
  const Errors& errors = result.levels.at(0).errors;
  BOOST_TEST(errors.l2 == 1.403544e-2, tolerance(1e-5));
  BOOST_TEST(errors.h1 == 0.4640339, tolerance(1e-5));
  check_outcome(verify(poisson("order = 2, norm = 'h1'"), on_square), "fail space", "degree 1");
  check_outcome(verify(poisson("order = 1, norm = 'h1'", "", "points"), on_square), "error");
}

BOOST_AUTO_TEST_CASE(a_disc_with_and_without_an_exact_solution) {
  for (const std::string& domain : discs) {
    for (const bool has_exact : {true, false}) {
      check_outcome(
          verify(poisson("order = 2, norm = 'l2'", domain, "elements", has_exact), on_disc),
          "pass");
    }
    check_outcome(verify(poisson("order = 2, norm = 'l2'", domain, "points"), on_disc), "pass");
  }
  check_outcome(verify(poisson("order = 1, norm = 'h1'", "mesh", "elements", false), on_disc),
                "pass");
}

BOOST_AUTO_TEST_CASE(faults_on_a_disc_are_told_apart) {
  for (const std::string& domain : discs) {
    const auto with = [&](double scale, double source_shift, double wall_shift) {
      return verify(poisson("order = 2, norm = 'l2'", domain), [=](const Resolution& level) {
        const double inward = 1 - wall_shift * level.h;
        return linear_elements(
            disc_mesh(level.n / 2),
            [&](double x, double y) { return scale * load(x + source_shift * level.h, y); },
            [&](double x, double y) { return exact(inward * x, inward * y); }, on_circle);
      });
    };
    check_outcome(with(1.05, 0, 0), "fail inconsistent");
    check_outcome(with(1, 1, 0), "fail space");
    check_outcome(with(1, 0, 0.5), "fail boundary", "the domain's boundary");
  }
}

BOOST_AUTO_TEST_CASE(a_fault_at_the_wall_shows_through_an_irregular_mesh) {
  const auto solve = [](const Resolution& level) {
    Solution mesh = disc_mesh(level.n / 2);
    std::mt19937 random(3);
    std::uniform_real_distribution<double> shift(-level.h / 4, level.h / 4);
    for (std::size_t i = 0; i + 3 * level.n < mesh.coordinates[0].size(); ++i) {
      for (std::vector<double>& axis : mesh.coordinates) axis[i] += shift(random);
    }
    return linear_elements(
        mesh, load, [&](double x, double y) { return exact(x, y) + level.h * x; }, on_circle);
  };
  check_outcome(verify(poisson("order = 2, norm = 'l2'", "mesh"), solve), "fail boundary");
}

BOOST_AUTO_TEST_CASE(a_part_left_out_never_passes) {
  const Plane quarter = [](double x, double y) { return x > 0.5 && y > 0.5; };
  const Plane speck = [](double x, double y) { return std::hypot(x - 0.25, y) < 0.01; };
  for (const Plane& part : {quarter, speck}) {
    const auto lacking = [&](const auto& solve) {
      return [&](const Resolution& level) {
        return level.n < 64 ? solve(level) : without_cells(solve(level), part);
      };
    };
    check_outcome(verify(poisson("order = 2"), lacking(on_square)), "fail crash", "incomplete");
    for (const std::string& domain : discs)
      check_outcome(verify(poisson("order = 2", domain), lacking(on_disc)), "fail crash",
                    "leaves out");
  }
}

BOOST_AUTO_TEST_CASE(points_alone_on_a_disc) {
  // A masked grid, whose solver fills the rest with zeros or leaves it out.
  const auto masked = [](bool fills, double cut) {
    return [=](const Resolution& level) {
      Solution grid;
      grid.coordinates.resize(2);
      for (const double y : grid_nodes({-1, 1}, level.n)) {
        for (const double x : grid_nodes({-1, 1}, level.n)) {
          const bool inside = x * x + y * y < 1;
          if ((!inside && !fills) || x > cut) continue;
          grid.coordinates[0].push_back(x);
          grid.coordinates[1].push_back(y);
          grid.values.push_back(inside ? exact(x, y) + level.h * level.h * std::cos(x + y) : 0);
        }
      }
      return grid;
    };
  };
  const std::string text = poisson("order = 2", discs[0], "points");
  check_outcome(verify(text, masked(true, 1)), "pass");
  check_outcome(verify(text, masked(false, 1)), "pass");
  check_outcome(verify(text, masked(false, 0.7)), "fail crash", "incomplete");
  check_outcome(verify(poisson("order = 2", "mesh", "points"), masked(false, 1)), "error", "cells");
  check_outcome(verify(poisson("order = 2", "x^2 + y^2 - 1"), on_disc), "error", "inequality");
}

// The count of rings is not in proportion to n, and the error goes as its inverse square.
BOOST_AUTO_TEST_CASE(h_comes_from_the_mesh) {
  const CaseResult result =
      verify(poisson("order = 2, norm = 'l2'", "mesh"), [](const Resolution& level) {
        return at_nodes(disc_mesh(level.n == 32 ? 20 : level.n / 2), exact);
      });
  check_outcome(result, "pass");
  BOOST_TEST(result.order == 2, tolerance(0.01));
  BOOST_TEST(result.levels.at(2).h == std::sqrt(pi / 3) / 20, tolerance(1e-3));
}

// Quadratic elements on a line are exact at their ends, and of order 4 at their middles.
BOOST_AUTO_TEST_CASE(superconvergence_suggests_elements) {
  const auto quadratic = [](const Resolution& level) {
    Solution solution;
    solution.coordinates = {grid_nodes({0, 1}, 2 * level.n)};
    for (const double x : solution.coordinates[0]) solution.values.push_back(std::exp(2 * x));
    for (std::size_t i = 1; i < 2 * level.n; i += 2) {
      // Galerkin's bubble gives the cell the solution's own mean.
      std::vector<double>& u = solution.values;
      u[i] = (3 * (u[i + 1] - u[i - 1]) / level.h - u[i - 1] - u[i + 1]) / 4;
      solution.cells.push_back({i - 1, i + 1, i});
    }
    return solution;
  };
  const std::string text =
      "expect = { order = 3, norm = 'l2' }\nrefine.n = [4, 8, 16, 32]\n"
      "problem = { equation = 'u_xx = 0', exact = 'exp(2*x)', x = [0, 1] }\n";
  check_outcome(verify(text, quadratic), "fail too-high", "values = \"elements\"");
  check_outcome(verify(text + "method.values = 'elements'", quadratic), "pass");
}

BOOST_AUTO_TEST_CASE(averages_on_triangles) {
  const auto averages = [](const Resolution& level) {
    Solution solution = disc_mesh(level.n / 2);
    for (const auto& cell : solution.cells) {
      double& mean = solution.values.emplace_back();
      over_triangle(solution, cell, [&](const auto& /*shares*/, double x, double y, double weight) {
        mean += weight * (exact(x, y) + std::pow(level.h, 3) * std::cos(x + y));
      });
    }
    return solution;
  };
  for (const bool has_exact : {true, false})
    check_outcome(
        verify(poisson("order = 3, norm = 'l2'", "mesh", "averages", has_exact), averages), "pass");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify::testing
