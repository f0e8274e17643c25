// Cell averages, staggered unknowns, and what is known only up to a constant or a scale.
#include <cmath>
#include <numbers>

#include "outcome.hpp"

namespace fdverify::testing {
BOOST_AUTO_TEST_SUITE(volumes)

using boost::test_tools::tolerance;
using std::numbers::pi;
using Line = std::vector<double>;

std::string advection(const std::string& values, bool has_exact = true,
                      const std::string& levels = "[16, 32, 64, 128]") {
  return "expect.order = 4\nrefine = { dt = 'h/2', n = " + levels + " }\nmethod.values = '" +
         values +
         "'\n[problem]\nequation = 'u_t + u_x = 0'\nx = [0, 1]\nt = [0, 0.5]\nboundary = "
         "'periodic'\n" +
         (has_exact ? "exact = 'sin(2*pi*(x - t))'" : "initial = 'sin(2*pi*x)'");
}

// Face values of order 4, and the classical Runge-Kutta method, which is Taylor's here.
Solution finite_volumes(const Resolution& level, bool starts_from_averages) {
  const std::size_t n = level.n;
  Solution solution;
  Line& u = solution.values;
  Line& x = solution.coordinates.emplace_back();
  for (std::size_t i = 0; i < n; ++i) {
    x.push_back((static_cast<double>(i) + 0.5) * level.h);
    u.push_back(std::sin(2 * pi * x[i]) *
                (starts_from_averages ? std::sin(pi * level.h) / (pi * level.h) : 1));
  }
  for (std::size_t step = 0; step < level.steps; ++step) {
    Line v = u;
    for (const double stage : {4, 3, 2, 1}) {
      const Line w = v;
      const auto face = [&](std::size_t i) {
        return (7 * (w[(i + n - 1) % n] + w[i % n]) - w[(i + n - 2) % n] - w[(i + 1) % n]) / 12;
      };
      for (std::size_t i = 0; i < n; ++i)
        v[i] = u[i] - level.dt / stage * (face(i + 1) - face(i)) / level.h;
    }
    u = v;
  }
  return solution;
}

Solution sound_volumes(const Resolution& level) { return finite_volumes(level, true); }

BOOST_AUTO_TEST_CASE(averages_show_the_true_order) {
  check_outcome(verify(advection("averages"), sound_volumes), "pass");
  check_outcome(verify(advection("averages"),
                       [](const Resolution& level) { return sound_volumes(level).values; }),
                "pass");
  check_outcome(verify(advection("averages", false), sound_volumes), "pass");
  check_outcome(verify(advection("averages", false, "[20, 30, 46, 70, 104]"), sound_volumes),
                "pass");
}

BOOST_AUTO_TEST_CASE(the_wrong_meaning_is_named) {
  check_outcome(verify(advection("points"), sound_volumes), "fail space", "values = \"averages\"");
  check_outcome(verify(advection("averages"),
                       [](const Resolution& level) { return finite_volumes(level, false); }),
                "fail space", "initial data");
}

// The averages of r^3 with the weight r, on a stretched grid, and an error of h^5.
BOOST_AUTO_TEST_CASE(stretched_cells_with_a_measure) {
  const CaseResult result = verify(
      "expect = { order = 5, norm = 'l1' }\nrefine.n = [8, 16, 32]\nmethod.values = 'averages'\n"
      "problem = { equation = 'u_xx = 0', exact = 'x^3', x = [0, 2], measure = 'x' }",
      [](const Resolution& level) {
        Solution solution;
        solution.coordinates.resize(1);
        const Line faces = grid_nodes({0, 2}, level.n, false,
                                      parse_expression("(s + s^2)/2", {.variables = {"s"}}));
        for (std::size_t i = 0; i < level.n; ++i) {
          const auto moment = [&](int p) {
            return (std::pow(faces[i + 1], p) - std::pow(faces[i], p)) / p;
          };
          solution.coordinates[0].push_back((faces[i] + faces[i + 1]) / 2);
          solution.values.push_back(moment(5) / moment(2) + std::pow(level.h, 5));
        }
        return solution;
      });
  check_outcome(result, "pass");
  BOOST_TEST(result.levels.at(2).errors.l1 == 2 * std::pow(2.0 / 32, 5), tolerance(1e-7));
}

std::string vortex(const std::string& expect, bool has_exact = true) {
  return "expect = { " + expect + " }\nrefine.n = [8, 16, 32, 64]\n[problem]\n" +
         "equation = ['u*u_x + v*u_y + p_x = 0', 'u*v_x + v*v_y + p_y = 0', 'u_x + v_y = 0']\n"
         "unknowns = ['u', 'v', 'p']\nx = [0, '2*pi']\ny = [0, '2*pi']\nboundary = 'periodic'\n" +
         (has_exact ? "exact = { u = 'sin(x)*cos(y)', v = '-cos(x)*sin(y)', p = '(cos(2*x) + "
                      "cos(2*y))/4' }"
                    : "");
}

// Each unknown has the error h^2*cos(x + y)/10. The pressure has a constant too, and with a sign
// of 0 it is left out.
auto staggered(double pressure_sign) {
  return [=](const Resolution& level) {
    Solution all;
    all.unknowns.resize(3);
    for (std::size_t k = 0; k < (pressure_sign == 0 ? 2U : 3U); ++k) {
      Solution& own = all.unknowns[k];
      own.coordinates.resize(2);
      for (const double bottom : grid_nodes({0, 2 * pi}, level.n, true)) {
        for (const double left : grid_nodes({0, 2 * pi}, level.n, true)) {
          const double x = own.coordinates[0].emplace_back(left + (k == 0 ? 0 : level.h / 2));
          const double y = own.coordinates[1].emplace_back(bottom + (k == 1 ? 0 : level.h / 2));
          const std::array exact{
              std::sin(x) * std::cos(y), -std::cos(x) * std::sin(y),
              pressure_sign * (std::cos(2 * x) + std::cos(2 * y)) / 4 + 1e5 / level.h};
          own.values.push_back(exact.at(k) + level.h * level.h * std::cos(x + y) / 10);
        }
      }
    }
    return all;
  };
}

BOOST_AUTO_TEST_CASE(a_staggered_grid_and_a_floating_pressure) {
  const std::string floating = "order = 2, norm = 'l2', up_to = { p = 'constant' }";
  const CaseResult result = verify(vortex(floating), staggered(1));
  check_outcome(result, "pass");
  for (const UnknownResult& unknown : result.unknowns)
    BOOST_TEST(unknown.errors.at(0).l2 == pi * pi / 160 * pi * std::sqrt(2.0), tolerance(1e-8));
  check_outcome(verify(vortex(floating, false), staggered(1)), "pass");
  check_outcome(verify(vortex(floating), staggered(-1)), "fail inconsistent", "times -1");
  BOOST_TEST(!verify(vortex("order = 2"), staggered(1)).passed());
}

BOOST_AUTO_TEST_CASE(only_judged_unknowns_need_be_there) {
  for (const bool has_exact : {true, false})
    check_outcome(verify(vortex("order = { u = 2, v = 2 }", has_exact), staggered(0)), "pass");
  check_outcome(verify(vortex("order = 2"), staggered(0)), "error", "no values of p");
}

BOOST_AUTO_TEST_CASE(an_eigenvector_has_any_length_and_sign) {
  const auto mode = [](double wave, double length) {
    return [=](const Resolution& level) {
      Line u = grid_nodes({0, 1}, level.n);
      const double factor = length * (level.n == 20 ? -1e6 : level.h);
      for (double& x : u)
        x = factor * (std::sin(wave * pi * x) + level.h * level.h * x * x * (1 - x));
      return u;
    };
  };
  const std::string text =
      "expect = { order = 2, up_to = 'scale' }\nrefine.n = [10, 20, 40, 80]\n"
      "[problem]\nequation = 'u_xx + pi^2*u = 0'\nx = [0, 1]\n";
  check_outcome(verify(text, mode(1, 1)), "pass");
  const std::string known = text + "exact = 'sin(pi*x)'";
  check_outcome(verify(known, mode(1, 1)), "pass");
  BOOST_TEST(to_string(verify(known, mode(2, 1)).verdict) == "fail");
  BOOST_TEST(to_string(verify(known, mode(1, 0)).verdict) == "fail");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify::testing
