#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/method.hpp"

namespace plane_runs {

using namespace fdverify;
using Boundary = std::map<std::string, std::vector<std::string>>;

/// One equation on the unit square, or on the unit interval if `dimension` is 1. It may use
/// the parameter k = 1 + x.
struct Setup {
  std::string equation{};
  std::string exact{};
  Boundary boundary{{"all", {"dirichlet"}}};
  Method method{};
  std::string dt{};  ///< in h; empty when steady
  std::string end = "0.25";
  std::string height = "1";
  std::string map{};
  std::size_t dimension = 2;
  std::string source{};  ///< in place of `exact`, with `initial`
  std::string initial{};
};

inline PosedProblem posed(const Setup& setup) {
  ProblemText text{.equations = {setup.equation}, .boundary = setup.boundary};
  text.parameters = {{"k", "1 + x"}};
  text.space = {{"0", "1"}, {"0", setup.height}};
  text.space.resize(setup.dimension);
  if (!setup.dt.empty()) text.time = {"0", setup.end};
  if (!setup.exact.empty()) text.exact = {{"", setup.exact}};
  if (!setup.source.empty()) text.source = {setup.source};
  if (!setup.initial.empty()) text.initial = {{"", setup.initial}};
  return pose(text);
}

inline Resolution level(const Setup& setup, const Problem& problem, std::size_t n) {
  const Values h{{"h", 1 / static_cast<double>(n)}};
  const double dt =
      setup.dt.empty() ? 0 : evaluate(parse_expression(setup.dt, {.variables = {"h"}}), h);
  Resolution resolution = resolution_with_dt(problem, n, dt);
  if (!setup.map.empty()) resolution.map = parse_expression(setup.map, {.variables = {"s"}});
  return resolution;
}

struct Run final : Observer {
  std::vector<double> u;
  Points points;
  double error = 0;  ///< in the max norm, at the end
  RunStatus status = RunStatus::crashed;

  Run(const Setup& setup, std::size_t n) {
    const auto [problem, exact] = posed(setup);
    status =
        make_solver(setup.method, problem)->solve(problem, level(setup, problem, n), *this).status;
    if (exact.empty()) return;
    const std::vector<double> wanted =
        sample(exact[0], points, problem.time ? problem.time->hi : 0);
    for (std::size_t i = 0; i < u.size(); ++i) {
      error = std::isnan(u[i]) ? INFINITY : std::max(error, std::abs(u[i] - wanted[i]));
    }
  }

  [[nodiscard]] std::size_t next_wanted(std::size_t /*step*/) const override { return SIZE_MAX; }
  void observe(const Frame& frame) override {
    u.assign(frame.values.begin(), frame.values.end());
    points = *frame.points;
  }
};

inline std::string label(const Setup& setup) {
  const Method& m = setup.method;
  std::string text = m.scheme + m.space + " " + m.time + m.formula + ": " + setup.equation;
  for (const auto& [side, conditions] : setup.boundary) text += ", " + side + " " + conditions[0];
  return text + " " + setup.map;
}

/// Between n and 2n, to the tolerance that a case has by default.
inline void check_order(const Setup& setup, double expected, std::size_t n = 32) {
  const double order = std::log2(Run(setup, n).error / Run(setup, 2 * n).error);
  BOOST_TEST(std::abs(order - expected) < 0.15, label(setup) << " has order " << order);
}

inline double difference(const Run& a, const Run& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.u.size(); ++i) {
    const double gap = std::abs(a.u[i] - b.u.at(i));
    largest = std::isnan(gap) ? INFINITY : std::max(largest, gap);
  }
  return largest;
}

inline void check_refused(const Setup& setup, const std::string& words, std::size_t n = 8) {
  std::string message = "nothing";
  try {
    const Run run(setup, n);
  } catch (const InputError& error) {
    message = error.what();
  }
  BOOST_TEST(message.find(words) != std::string::npos, label(setup) << " gave: " << message);
}

inline const Boundary all_neumann{{"all", {"neumann"}}};
inline const Boundary all_periodic{{"all", {"periodic"}}};
/// Has every kind of corner but that of two Dirichlet sides.
inline const Boundary mixed_sides{{"left", {"dirichlet"}},
                                  {"right", {"u_x + (1 + y)*u"}},
                                  {"bottom", {"2*u - u_y"}},
                                  {"top", {"neumann"}}};

}  // namespace plane_runs
