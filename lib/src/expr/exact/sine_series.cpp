// u_t = mu*u_xx on [lo, hi] with zero ends, from any initial function g:
//   u = sum of b_k*sin(w_k*(x - lo))*exp(-mu*w_k^2*t),  w_k = k*pi/(hi - lo),
// where b_k is twice the mean of g*sin(w_k*(x - lo)).

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "expr/exact/solutions.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/problem.hpp"

namespace fdverify::exact_solutions {
namespace {

constexpr double most_terms = 500;           // each one is a sine and an exponential at every point
constexpr std::size_t most_nodes = 1 << 20;  // of the quadrature; a jump takes some hundreds
constexpr double series_accuracy = 1e-15;    // of a panel's integral, relative to the whole

struct WeightedValue {
  double x = 0;
  double value = 0;  // g(x) times the quadrature weight
};
using Panel = std::array<WeightedValue, 5>;

// Lobatto's rule holds the ends of the panel, so no jump can hide between an end and a node.
Panel lobatto_panel(Program& g, const Interval& span) {
  const double inner = std::sqrt(3.0 / 7);
  Panel panel{{{-1, 0.1}, {-inner, 49.0 / 90}, {0, 32.0 / 45}, {inner, 49.0 / 90}, {1, 0.1}}};
  for (auto& [x, value] : panel) {
    x = (span.lo * (1 - x) + span.hi * (1 + x)) / 2;
    value *= g({x}) * span.length() / 2;
    if (!std::isfinite(value)) {
      throw InputError(fmt::format("the initial function of sine_series is not finite at {}", x));
    }
  }
  return panel;
}

double panel_sum(const Panel& panel) {
  double sum = 0;
  for (const WeightedValue& node : panel) sum += node.value;
  return sum;
}

// One set of nodes serves every mode: the first panels resolve the highest sine, and halving them
// resolves g, with its jumps and kinks.
std::vector<WeightedValue> series_quadrature(Program& g, const Interval& domain, int terms) {
  const int panels = std::max(256, 8 * terms);
  const auto edge = [&](int i) { return (domain.lo * (panels - i) + domain.hi * i) / panels; };
  std::vector<Interval> pending;
  double scale = 0;
  for (int i = 0; i < panels; ++i) {
    pending.push_back({edge(i), edge(i + 1)});
    for (const WeightedValue& node : lobatto_panel(g, pending.back())) {
      scale += std::abs(node.value);
    }
  }
  std::vector<WeightedValue> nodes;
  while (!pending.empty()) {
    const Interval whole = pending.back();
    pending.pop_back();
    const double middle = (whole.lo + whole.hi) / 2;
    const Panel left = lobatto_panel(g, {whole.lo, middle});
    const Panel right = lobatto_panel(g, {middle, whole.hi});
    const double change = panel_sum(left) + panel_sum(right) - panel_sum(lobatto_panel(g, whole));
    if (std::abs(change) > series_accuracy * scale && whole.lo < middle && middle < whole.hi) {
      pending.insert(pending.end(), {{whole.lo, middle}, {middle, whole.hi}});
      continue;
    }
    nodes.insert(nodes.end(), left.begin(), left.end());
    nodes.insert(nodes.end(), right.begin(), right.end());
    if (nodes.size() > most_nodes) {
      throw InputError("the initial function of sine_series is too rough to integrate");
    }
  }
  return nodes;
}

// In halves, so that the depth of the expression grows only with the logarithm of the count.
Expr balanced_sum(Args terms) {
  if (terms.size() < 2) return terms.empty() ? Expr(0) : terms[0];
  const std::size_t half = terms.size() / 2;
  return balanced_sum(terms.first(half)) + balanced_sum(terms.subspan(half));
}

void check_series_variable(const Expr& x, const Expr& initial) {
  if (x->op != Op::variable) {
    throw InputError("the first argument of sine_series must be a coordinate, such as x");
  }
  if (!constant_value(substitute(initial, {{x->name, Expr(0.5)}}))) {
    throw InputError(
        fmt::format("the initial function of sine_series may depend on {} alone", x->name));
  }
}

Expr sine_series(Args args) {
  const Expr &x = args[0], &t = args[1], &mu = args[2], &lo = args[3], &hi = args[4];
  const Expr& initial = args[5];
  check_series_variable(x, initial);
  positive_argument(mu, "sine_series", "mu");
  const double length = positive_argument(hi - lo, "sine_series", "hi - lo");
  const double start = constant_argument(lo, "sine_series", "lo");
  const double terms = positive_argument(args[6], "sine_series", "terms");
  if (terms > most_terms || terms != std::floor(terms)) {
    throw InputError(fmt::format("sine_series takes a whole number of terms up to {}, not {}",
                                 most_terms, terms));
  }

  Program g(initial, {x});
  const auto nodes = series_quadrature(g, {start, start + length}, static_cast<int>(terms));
  std::vector<Expr> modes;
  for (int k = 1; k <= terms; ++k) {
    double integral = 0;
    double size = 0;
    for (const auto& [at, value] : nodes) {
      integral += value * std::sin(k * std::numbers::pi * (at - start) / length);
      size += std::abs(value);
    }
    if (std::abs(integral) <= 10 * series_accuracy * size) continue;  // zero, but for round-off
    const Expr w = k * pi() / (hi - lo);
    modes.push_back(2 * integral / length * call("sin", w * (x - lo)) *
                    call("exp", -mu * square(w) * t));
  }
  // At the start no finite series will do. The term in t keeps the equation true there too.
  const Expr curvature = differentiate(differentiate(initial, x->name), x->name);
  return if_less(0, t, balanced_sum(modes), initial + t * mu * curvature);
}

}  // namespace

std::vector<Function> series_solutions() {
  return {{.name = "sine_series",
           .arguments = {"x", "t", "mu", "lo", "hi", "initial", "terms"},
           .summary = "u_t = mu*u_xx on [lo, hi] with zero ends, from any initial expression in x; "
                      "exact to round-off once mu*t*(terms/(hi - lo))^2 > 3.5",
           .expand = sine_series}};
}

}  // namespace fdverify::exact_solutions
