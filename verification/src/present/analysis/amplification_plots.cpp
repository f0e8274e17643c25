#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "present/analysis/present.hpp"

namespace fdverify::analysis {
namespace {

using reports::Curve;
using reports::Figure;
using reports::Style;

constexpr int curve_points = 96;

/// Three numbers up to the limit and one past it, and the user's own.
std::vector<double> plotted_numbers(const StepAnalysis& d) {
  std::vector<double> numbers{0.25, 0.5, 1, 2};
  if (d.stable.empty()) numbers = {0.1, 0.25, 0.5, 1};
  if (const auto limit = upper_limit(d.stable)) {
    numbers = {0.25, 0.5, 0.8, 1, 1.1};
    for (double& number : numbers) number *= *limit;
  } else if (!d.stable.empty() && d.stable[0].lowest > 0) {
    numbers = {0.8, 1, 2, 4};
    for (double& number : numbers) number *= d.stable[0].lowest;
  }
  if (d.number_given && std::find(numbers.begin(), numbers.end(), d.number) == numbers.end()) {
    numbers.insert(std::lower_bound(numbers.begin(), numbers.end(), d.number), d.number);
  }
  return numbers;
}

Figure blank_figure(const char* name, const std::string& title, const char* x, const char* y) {
  Figure figure{.name = name, .title = title};
  figure.x.label = x;
  figure.y.label = y;
  return figure;
}

Curve unit_circle() {
  Curve circle{.label = "|G| = 1", .style = Style::guide};
  for (int k = 0; k <= 2 * curve_points; ++k) {
    circle.x.push_back(std::cos(std::numbers::pi * k / curve_points));
    circle.y.push_back(std::sin(std::numbers::pi * k / curve_points));
  }
  return circle;
}

/// The principal root as a closed curve, since that for -theta is its conjugate, and any others as
/// points.
void add_locus(const std::vector<ModeResponse>& modes, const std::string& label, Figure& figure) {
  std::vector<Complex> path{1};
  Curve others{.style = Style::points};
  for (std::size_t k = 0; k < modes.size(); ++k) {
    path.push_back(modes[k].factor);
    path.insert(path.begin(), std::conj(modes[k].factor));
    if (k % 8 != 0) continue;
    for (const Complex& root : modes[k].others) {
      others.x.insert(others.x.end(), 2, root.real());
      others.y.insert(others.y.end(), {root.imag(), -root.imag()});
    }
  }
  Curve& curve = figure.series.emplace_back(Curve{.label = label});
  for (const Complex& point : path) {
    curve.x.push_back(point.real());
    curve.y.push_back(point.imag());
  }
  if (!others.x.empty()) figure.series.push_back(std::move(others));
}

/// The axes reach a little past the region as the table found it.
Figure region_figure(const SchemeAnalysis& found) {
  const LinearScheme& scheme = found.scheme;
  const Region& tabled = *found.step->region;
  double widest = 0;
  double tallest = 0;
  for (std::size_t k = 0; k < tabled.r.size(); ++k) {
    if (tabled.r[k].empty()) continue;
    widest = tabled.courant[std::min(k + 1, tabled.r.size() - 1)];
    tallest = std::max(tallest, std::min(tabled.r[k].back().highest, 2.0));
  }
  Figure figure = blank_figure("region", found.method + ": stable where shaded", "courant", "r");
  figure.x.min = figure.y.min = 0;
  figure.x.max = widest > 0 ? 1.1 * widest : 1;
  figure.y.max = tallest > 0 ? 1.2 * tallest : 1;
  const int columns = scheme.dimension == 1 ? 160 : 40;
  std::vector<double> courant;
  for (int k = 1; k <= columns; ++k) courant.push_back(*figure.x.max * (k - 0.5) / columns);
  const Region region = *stable_region(scheme, courant);
  // Upright strokes, close together, shade a region of any shape.
  Curve& shade = figure.series.emplace_back(Curve{.label = "stable"});
  for (std::size_t k = 0; k < courant.size(); ++k) {
    for (const StepRange& range : region.r[k]) {
      figure.x.max = 1.1 * courant[k];
      shade.x.insert(shade.x.end(), 3, courant[k]);
      shade.y.insert(shade.y.end(),
                     {range.lowest, std::min(range.highest, *figure.y.max), std::nan("")});
    }
  }
  return figure;
}

}  // namespace

std::vector<Figure> figures_of(const SchemeAnalysis& found) {
  if (!found.step) return {};
  const StepAnalysis& d = *found.step;
  const char* theta = d.grid.dimension == 1 ? "θ/π" : "θ/π, along the diagonal";
  Figure modulus =
      blank_figure("amplification", found.method + ": amplification", theta, "largest |G|");
  Figure phase = blank_figure("phase-speed", found.method + ": phase speed", theta,
                              "speed over the exact one");
  for (Figure* figure : {&modulus, &phase}) {
    figure->x.min = 0;
    figure->x.max = 1;
    figure->series.push_back({.x = {0, 1}, .y = {1, 1}, .style = Style::guide});
  }
  modulus.y.min = 0;
  Figure plane =
      blank_figure("complex-plane", found.method + ": G in the complex plane", "Re G", "Im G");
  plane.series.push_back(unit_circle());
  plane.equal_scales = true;
  bool travels = false;
  for (const double number : plotted_numbers(d)) {
    const std::string label = fmt::format("{} = {:.4g}", d.grid.number.name(), number);
    const std::vector<ModeResponse> modes = mode_responses(d.grid, number, curve_points);
    Curve& size = modulus.series.emplace_back(Curve{.label = label});
    Curve& speed = phase.series.emplace_back(Curve{.label = label});
    for (const ModeResponse& mode : modes) {
      size.x.push_back(mode.theta / std::numbers::pi);
      size.y.push_back(std::max(std::abs(mode.factor), largest_modulus(mode.others)));
      speed.y.push_back(mode.speed_ratio);
      travels = travels || !std::isnan(mode.speed_ratio);
    }
    speed.x = size.x;
    add_locus(modes, label, plane);
  }
  std::vector<Figure> figures{modulus, plane};
  if (travels) figures.push_back(phase);
  if (d.region) figures.push_back(region_figure(found));
  return figures;
}

}  // namespace fdverify::analysis
