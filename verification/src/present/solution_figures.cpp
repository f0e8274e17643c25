#include "present/solution_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "field/interpolate.hpp"
#include "model/study_plan.hpp"
#include "thin.hpp"

namespace fdverify {
namespace {

using reports::Figure;
using reports::Style;

std::string error_label(const Case& study) {
  return study.exact.empty() ? "difference from the next level" : "computed − exact";
}

Figure profile_figure(const Case& study, const Run& run) {
  constexpr std::size_t exact_points = 500;
  const Problem& problem = study.problem;
  const auto& unknowns = study.plan->expect.unknowns;
  const bool scalar = unknowns.size() == 1;
  std::vector<Snapshot> shown;
  if (scalar) shown = run.moments.empty() ? run.profiles : run.moments;
  if (shown.empty() || shown.back().t < run.t) shown.push_back({run.t, run.values});

  Figure figure{.name = "solution",
                .title = "Solution, " + name_of(study, run),
                .x = {"x"},
                .y = {scalar ? problem.unknowns[unknowns[0]] : ""}};
  const auto x = run.points.axis(0);
  const Points fine = cell_centres(problem, exact_points);
  for (const Snapshot& moment : shown) {
    for (const std::size_t k : unknowns) {
      std::string label = problem.time ? fmt::format("t = {:.3g}", moment.t) : "computed";
      if (!scalar) label = problem.unknowns[k];
      figure.series.push_back(
          reports::thinned_series(label, x, run.part(moment.values, k), Style::line_points));
    }
  }
  for (std::size_t i = 0; !study.exact.empty() && i < shown.size(); ++i) {
    for (const std::size_t k : unknowns) {
      figure.series.push_back(reports::thinned_series(
          "exact", fine.axis(0), sample(study.exact[k], fine, shown[i].t), Style::dashed));
    }
  }
  return figure;
}

Figure error_figure(const Case& study, const Runs& errors, std::size_t unknown) {
  constexpr std::size_t most_levels = 3;
  Figure figure{.name = "error",
                .title = "Error in " + study.problem.unknowns[unknown],
                .x = {"x"},
                .y = {error_label(study)}};
  for (std::size_t i = errors.size() - std::min(errors.size(), most_levels); i < errors.size();
       ++i) {
    const Run& run = *errors[i];
    if (!is_line(run.points)) continue;
    figure.series.push_back(reports::thinned_series(name_of(study, run), run.points.axis(0),
                                                    run.part(run.error, unknown)));
  }
  return figure;
}

// Scattered points are drawn by their nearest, and a volume by its middle slice.
Figure map_figure(const Case& study, const Run& run, std::span<const double> values,
                  const std::string& name, const std::string& label) {
  constexpr std::size_t cells = 80;
  const Problem& problem = study.problem;
  Figure figure{
      .name = name,
      .title = fmt::format("{}, {}", name == "error" ? "Error" : "Solution", name_of(study, run)),
      .x = {"x"},
      .y = {"y"}};
  const double aspect = problem.space[0].length() / problem.space[1].length();
  figure.equal_scales = aspect > 0.25 && aspect < 4;
  Points::Arrays axes;
  for (std::size_t d = 0; d < problem.dimension(); ++d) {
    const auto own = run.points.axis(d);
    axes.push_back(run.points.is_tensor() ? std::vector(own.begin(), own.end())
                                          : grid_nodes(problem.space[d], cells));
  }
  const std::size_t slice = axes[0].size() * axes[1].size();
  std::size_t layer = 0;
  if (axes.size() == 3) {
    layer = axes[2].size() / 2;
    axes[2] = {axes[2][layer]};
    figure.title += fmt::format(", z = {:.3g}", axes[2][0]);
  }
  Field nearest;
  if (!run.points.is_tensor())
    nearest = fit_scattered(run.points, values, Points::tensor(axes, problem), 0);
  figure.map = reports::thinned_map(
      label, axes[0], axes[1], nearest.empty() ? values.subspan(layer * slice, slice) : nearest);
  return figure;
}

// Growth by many orders of magnitude shows only on a logarithmic scale.
Figure history_figure(const Case& study, const Run& run, bool grows) {
  const std::string& name = study.problem.unknowns[study.plan->expect.unknowns[0]];
  Figure figure{.name = "history",
                .title = "Solution over x and t, " + name_of(study, run),
                .x = {"x"},
                .y = {"t"},
                .map = run.history};
  figure.map->label = grows ? fmt::format("log10(1 + |{}|)", name) : name;
  for (double& value : figure.map->values) value = grows ? std::log10(1 + std::abs(value)) : value;
  return figure;
}

}  // namespace

std::vector<Figure> solution_figures(const Case& study, const RunsToShow& choice) {
  constexpr std::size_t fewest_rows = 8;
  constexpr double wide_range = 1e3;
  std::vector<Figure> figures;
  if (!choice.run || choice.run->values.empty()) return figures;
  const Run& shown = *choice.run;
  const Runs& errors = choice.errors;
  if (study.problem.dimension() > 1) {
    figures.push_back(map_figure(study, shown, shown.part(shown.values, choice.unknown), "solution",
                                 study.problem.unknowns[choice.unknown]));
    if (!errors.empty()) {
      const Run& run = *errors.back();
      figures.push_back(
          map_figure(study, run, run.part(run.error, choice.unknown), "error", error_label(study)));
    }
  } else if (is_line(shown.points)) {
    figures.push_back(profile_figure(study, shown));
    if (choice.error && !errors.empty())
      figures.push_back(error_figure(study, errors, choice.unknown));
    if (choice.history && shown.history.y.size() >= fewest_rows) {
      const Interval first = extent(std::span(shown.history.values).first(shown.history.x.size()));
      figures.push_back(history_figure(
          study, shown, !(shown.peak <= wide_range * std::max({1.0, -first.lo, first.hi}))));
    }
  }
  return figures;
}

}  // namespace fdverify
