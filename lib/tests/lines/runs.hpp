#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "fdverify/method.hpp"
#include "kernels/combine.hpp"

namespace lines_test {

using namespace fdverify;

/// A scalar problem on [0, 1], manufactured from its exact solution.
inline ProblemText scalar(const std::string& equation, const std::string& exact,
                          const std::string& left, const std::string& right = "",
                          const std::string& end = "0.5") {
  return {.equations = {equation},
          .space = {{"0", "1"}},
          .time = {{"0", end}},
          .exact = {{"", exact}},
          .boundary = {{"left", {left}}, {"right", {right.empty() ? left : right}}}};
}

/// The same problem without a source, from the exact solution's initial values.
inline ProblemText unforced(ProblemText text) {
  text.initial = std::move(text.exact);
  text.exact.clear();
  return text;
}

/// Calls the function with every frame. The run must finish.
inline void march(const Problem& problem, const Method& method, const Resolution& resolution,
                  const std::function<void(const Frame&)>& see) {
  struct Forward : Observer {
    std::function<void(const Frame&)> see;
    void observe(const Frame& frame) override { see(frame); }
  } observer;
  observer.see = see;
  const RunSummary summary = make_solver(method, problem)->solve(problem, resolution, observer);
  BOOST_TEST((summary.status == RunStatus::finished), summary.message);
}

inline std::vector<double> final_values(const Problem& problem, const Method& method,
                                        const Resolution& resolution) {
  std::vector<double> values;
  march(problem, method, resolution,
        [&](const Frame& frame) { values.assign(frame.values.begin(), frame.values.end()); });
  return values;
}

inline double distance(std::vector<double> a, const std::vector<double>& b) {
  kernels::combine({{1, a}, {-1, b}}, a);
  return max_abs(a);
}

/// Against the exact solution at the final time, over every unknown.
inline kernels::ErrorNorms final_error(const PosedProblem& posed, const Method& method,
                                       const Resolution& resolution) {
  const Points points = grid_points(posed.problem, resolution);
  std::vector<double> exact;
  std::vector<double> weights;
  for (const Expr& e : posed.exact) {
    for (const double value : sample(e, points, posed.problem.time->hi)) exact.push_back(value);
    for (const double weight : points.axis_weights(0)) weights.push_back(weight);
  }
  return kernels::error_norms(final_values(posed.problem, method, resolution), weights, exact);
}

/// Two levels, n and 2n, with dt = ratio*h^power.
struct Ladder {
  std::size_t n = 40;
  double ratio = 0.4;
  double power = 1;
  std::string map{};
  double kernels::ErrorNorms::* norm = &kernels::ErrorNorms::max;
};

inline Resolution level_of(const Problem& problem, const Ladder& ladder, std::size_t n) {
  const double h = problem.space[0].length() / static_cast<double>(n);
  Resolution level = resolution_with_dt(problem, n, ladder.ratio * std::pow(h, ladder.power));
  if (!ladder.map.empty()) level.map = parse_expression(ladder.map, {.variables = {"s"}});
  return level;
}

inline constexpr double order_tolerance = 0.15;  // that of a case file

inline double observed_order(const ProblemText& text, const Method& method, const Ladder& ladder) {
  const PosedProblem posed = pose(text);
  const auto error = [&](std::size_t n) {
    return final_error(posed, method, level_of(posed.problem, ladder, n)).*ladder.norm;
  };
  const double order = std::log2(error(ladder.n) / error(2 * ladder.n));
  BOOST_TEST_INFO(text.equations[0] << " [" << text.boundary.begin()->second[0] << "] by "
                                    << method.scheme << method.space << " " << method.time);
  return order;
}

inline void check_order(const ProblemText& text, const Method& method, const Ladder& ladder,
                        double expected) {
  const double order = observed_order(text, method, ladder);
  BOOST_TEST(std::abs(order - expected) <= order_tolerance, order << " for " << expected);
}

/// For closures: their own error is often of higher order, and shows until round-off.
inline void check_order_kept(const ProblemText& text, const Method& method, const Ladder& ladder,
                             double expected) {
  const double order = observed_order(text, method, ladder);
  BOOST_TEST((std::isfinite(order) && order >= expected - order_tolerance),
             order << " for " << expected);
}

/// Checks that posing the method and starting a run is refused, with these words and this key.
inline void check_refused(const ProblemText& text, const Method& method, const std::string& words,
                          const std::string& key, const Ladder& ladder = {}) {
  const Problem problem = pose(text).problem;
  try {
    final_values(problem, method, level_of(problem, ladder, ladder.n));
    BOOST_ERROR("not refused: " << words);
  } catch (const InputError& error) {
    BOOST_TEST(describe(error).find(words) != std::string::npos, describe(error));
    BOOST_TEST(error.place().key == key);
  }
}

}  // namespace lines_test
