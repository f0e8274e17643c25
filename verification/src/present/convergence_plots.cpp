#include "present/convergence_plots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "present/sections.hpp"
#include "run/run.hpp"

namespace fdverify {
namespace {

using reports::Curve;
using reports::Figure;
using reports::Style;

/// A guide stands this many times below its curve, so that the two do not hide each other.
constexpr double guide_offset = 2.5;
constexpr std::size_t most_guides = 4;

bool on_log_axis(double value) { return value > 0 && std::isfinite(value); }

double spacing_of(const CaseResult& result, const Level& level) {
  return result.refined == "dt" ? level.dt : level.h;
}

using LevelValue = std::function<double(const Level&)>;

Curve level_curve(std::string label, const CaseResult& result, const LevelValue& x,
                  const LevelValue& y) {
  Curve curve{.label = std::move(label), .style = Style::line_points};
  for (const Level& level : result.levels) {
    if (!on_log_axis(x(level)) || !on_log_axis(y(level))) continue;
    curve.x.push_back(x(level));
    curve.y.push_back(y(level));
  }
  return curve;
}

Curve error_curve(std::string label, const CaseResult& result, const std::string& norm) {
  return level_curve(
      std::move(label), result, [&](const Level& level) { return spacing_of(result, level); },
      [&](const Level& level) { return in_norm(level.errors, norm); });
}

/// The expected order, or else the observed one to the nearest half.
std::optional<double> guide_slope(const CaseResult& result) {
  const double slope = result.expected_order.value_or(std::round(2 * result.order) / 2);
  return on_log_axis(slope) ? std::optional(slope) : std::nullopt;
}

/// It passes under the finest level that the verdict rests on, and spans those levels.
std::optional<Curve> slope_guide(const CaseResult& result, const std::string& norm) {
  const std::optional<double> slope = guide_slope(result);
  const Curve used = level_curve(
      {}, result, [&](const Level& level) { return level.used ? spacing_of(result, level) : 0; },
      [&](const Level& level) { return in_norm(level.errors, norm); });
  if (!slope || used.x.size() < 2) return std::nullopt;
  const double ratio = used.x.front() / used.x.back();
  // Where the errors fall more slowly than the guide, it starts under the coarsest level instead.
  const double finest =
      std::min(used.y.back(), used.y.front() / std::pow(ratio, *slope)) / guide_offset;
  return Curve{.label = fmt::format("slope {:.3g}", *slope),
               .x = {used.x.front(), used.x.back()},
               .y = {finest * std::pow(ratio, *slope), finest},
               .style = Style::guide};
}

bool blew_up(const CaseResult& result) {
  return std::any_of(result.causes.begin(), result.causes.end(), [](const Cause& cause) {
    return cause.cause == "unstable" || cause.cause == "non-finite";
  });
}

std::string variant_label(const CaseResult& result) {
  const std::string prefix = result.group + '.';
  return result.name.starts_with(prefix) ? result.name.substr(prefix.size()) : result.name;
}

/// A busy machine only ever adds time, so a level that took longer than a finer one is left out.
Curve cost_curve(const CaseResult& result, const std::string& norm) {
  const auto seconds = [&](const Level& level) {
    const bool delayed = std::any_of(&level, &result.levels.back() + 1, [&](const Level& finer) {
      return finer.seconds < level.seconds;
    });
    return delayed ? not_measured : level.seconds;
  };
  return level_curve(variant_label(result), result, seconds,
                     [&](const Level& level) { return in_norm(level.errors, norm); });
}

/// The variants that have a convergence curve, against the same spacing as the first of them.
std::vector<const CaseResult*> comparable_results(const std::vector<Variant>& variants) {
  std::vector<const CaseResult*> results;
  for (const Variant& variant : variants) {
    const CaseResult& result = *variant.result;
    if (error_curve({}, result, result.norm).x.size() >= 2 &&
        (results.empty() || result.refined == results.front()->refined)) {
      results.push_back(&result);
    }
  }
  return results;
}

/// All in the norm of the first, so that they can be compared.
std::vector<Figure> error_comparisons(const std::vector<const CaseResult*>& results) {
  if (results.size() < 2) return {};
  const std::string& norm = results.front()->norm;
  const reports::PlotAxis error{.label = error_heading(norm), .logarithmic = true};
  Figure convergence{.name = "convergence",
                     .x = {.label = results.front()->refined, .logarithmic = true},
                     .y = error};
  Figure cost{
      .name = "cost", .x = {.label = "run time in seconds", .logarithmic = true}, .y = error};
  std::vector<Curve> guides;
  for (const CaseResult* result : results) {
    convergence.series.push_back(error_curve(variant_label(*result), *result, norm));
    Curve timed = cost_curve(*result, norm);
    if (!timed.x.empty()) cost.series.push_back(std::move(timed));

    const std::optional<Curve> guide = slope_guide(*result, norm);
    if (!guide || result->norm != norm) continue;
    const auto twin = std::find_if(guides.begin(), guides.end(),
                                   [&](const Curve& other) { return other.label == guide->label; });
    if (twin == guides.end()) {
      if (guides.size() < most_guides) guides.push_back(*guide);
    } else if (guide->y.back() < twin->y.back()) {
      *twin = *guide;
    }
  }
  convergence.series.insert(convergence.series.end(), guides.begin(), guides.end());
  if (cost.series.size() < 2) return {convergence};
  return {convergence, cost};
}

/// The last computed curve of each, which is the latest and finest.
std::optional<Figure> solution_sweep(const std::vector<Variant>& variants) {
  Figure sweep{.name = "solutions"};
  for (const auto& [result, solution] : variants) {
    if (solution == nullptr || solution->map) continue;
    const auto computed =
        std::find_if(solution->series.rbegin(), solution->series.rend(), [](const Curve& series) {
          return series.style != Style::dashed && series.style != Style::guide;
        });
    if (computed == solution->series.rend()) continue;
    sweep.x.label = solution->x.label;
    sweep.y.label = solution->y.label;
    sweep.series.push_back({variant_label(*result), computed->x, computed->y});
  }
  return sweep.series.size() < 2 ? std::nullopt : std::optional(sweep);
}

}  // namespace

std::optional<Figure> convergence_figure(const CaseResult& result) {
  Figure figure{.name = "convergence",
                .title = result.title.empty() ? result.name : result.title,
                .x = {.label = result.refined, .logarithmic = true},
                .y = {.label = "error", .logarithmic = true}};
  std::string lowest_norm;
  double lowest = 0;
  for (const std::string norm : {"max", "l1", "l2", "h1"}) {
    Curve curve = error_curve(error_heading(norm), result, norm);
    if (curve.x.size() < 2 || (is_of_ode(result) && norm != result.norm)) continue;
    if (lowest_norm.empty() || curve.y.back() < lowest) {
      lowest_norm = norm;
      lowest = curve.y.back();
    }
    figure.series.push_back(std::move(curve));
  }
  if (auto guide = slope_guide(result, lowest_norm)) figure.series.push_back(std::move(*guide));
  for (const QuantityResult& quantity : result.quantities) {
    const CaseResult own = as_case(result, quantity);
    Curve curve = error_curve(quantity_heading(quantity), own, own.norm);
    if (curve.x.size() < 2) continue;
    figure.series.push_back(std::move(curve));
    if (auto guide = slope_guide(own, own.norm)) figure.series.push_back(std::move(*guide));
  }
  if (figure.series.empty()) return std::nullopt;
  return figure;
}

std::vector<Figure> comparison_figures(const std::vector<Variant>& variants) {
  std::vector<Variant> bounded = variants;
  const std::size_t unstable =
      std::erase_if(bounded, [](const Variant& variant) { return blew_up(*variant.result); });
  std::vector<Figure> figures = error_comparisons(comparable_results(bounded));
  if (auto sweep = solution_sweep(bounded)) figures.push_back(std::move(*sweep));
  for (Figure& figure : figures) {
    figure.title = variants.front().result->group;
    if (unstable > 0) figure.title += fmt::format(" ({} unstable, not shown)", unstable);
  }
  return figures;
}

}  // namespace fdverify
