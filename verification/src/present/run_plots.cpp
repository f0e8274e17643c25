#include "present/run_plots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "files.hpp"
#include "thin.hpp"

namespace fdverify {
namespace {

using reports::Figure;

constexpr std::size_t most_animation_frames = 50;
/// A blow-up is shown until it is this many times the start: after that nothing else can be seen.
constexpr double visible_growth = 5;

std::span<const Still> while_visible(const Recording& run) {
  const std::vector<Still>& history = run.history;
  if (run.summary.status != RunStatus::blew_up || history.empty() || history[0].size == 0) {
    return history;
  }
  const auto outgrown = std::find_if(history.begin(), history.end() - 1, [&](const Still& s) {
    return !(s.size <= visible_growth * history[0].size);
  });
  return {history.begin(), outgrown + 1};
}

/// Makes the figures of one unknown.
struct Painter {
  const Case& study;
  const Recording& run;
  std::size_t unknown;

  [[nodiscard]] const std::string& name() const { return study.problem.unknowns[unknown]; }

  [[nodiscard]] std::string stem(const std::string& kind) const {
    return reports::file_stem(study.problem.unknowns.size() == 1 ? kind : kind + '-' + name());
  }

  [[nodiscard]] std::string title(std::optional<double> t) const {
    std::string text = fmt::format("{}, n = {}", study.name, run.resolution.n);
    if (run.points.dimension() == 3 && run.points.is_tensor()) {
      text += fmt::format(", z = {:.4g}", run.points.axis(2)[run.points.axis(2).size() / 2]);
    }
    return t && study.problem.time ? text + fmt::format(", t = {:.4g}", *t) : text;
  }

  [[nodiscard]] Figure figure_of(View view, const std::string& label, double t) const {
    Figure figure{.title = title(t), .x = {.label = "x"}, .y = {.label = label}};
    if (run.points.dimension() == 1) {
      figure.series = {std::move(view.curve)};
      return figure;
    }
    const double aspect = study.problem.space[0].length() / study.problem.space[1].length();
    figure.y.label = "y";
    figure.map = std::move(view.map);
    figure.map->label = label;
    figure.equal_scales = aspect > 0.25 && aspect < 4;  // beyond that it would be a sliver
    return figure;
  }

  /// On a grid of its own, so that a coarse run does not make it look coarse.
  void add_exact_curve(Figure& figure, double t) const {
    if (study.exact.empty() || run.points.dimension() != 1) return;
    const std::vector<double> x = grid_nodes(study.problem.space[0], reports::curve_points - 1);
    figure.series.push_back({"exact", x,
                             sample(study.exact[unknown], Points::tensor({x}, study.problem), t),
                             reports::Style::dashed});
  }

  [[nodiscard]] Figure solution(const View& view, double t) const {
    Figure figure = figure_of(view, name(), t);
    if (!figure.series.empty() && !study.exact.empty()) figure.series[0].label = "computed";
    add_exact_curve(figure, t);
    return figure;
  }

  [[nodiscard]] Figure error() const {
    std::vector<double> errors = run.values[unknown];
    for (std::size_t i = 0; i < errors.size(); ++i) errors[i] -= run.exact[unknown][i];
    return figure_of(view_of(run.points, errors), "computed − exact", run.t);
  }

  [[nodiscard]] Figure profiles() const {
    const std::span<const Still> visible = while_visible(run);
    const std::vector<Still> shown =
        run.summary.status == RunStatus::blew_up
            ? std::vector{visible.front(), visible[(visible.size() - 1) * 3 / 4], visible.back()}
            : run.fifths;
    Figure figure{.title = title({}), .x = {.label = "x"}, .y = {.label = name()}};
    for (const Still& still : shown) {
      figure.series.push_back(still.unknowns[unknown].curve);
      figure.series.back().label = fmt::format("t = {:.4g}", still.t);
    }
    for (const Still& still : shown) add_exact_curve(figure, still.t);
    return figure;
  }

  /// A blow-up spans many powers of ten, so it is shown by its logarithm.
  [[nodiscard]] Figure space_time_map() const {
    const bool logarithmic = run.summary.status == RunStatus::blew_up;
    const double floor = 1e-3 * run.history.front().size;
    reports::ColourMap map{.label = logarithmic ? fmt::format("log10 |{}|", name()) : name()};
    for (const Still& still : run.history) {
      const reports::ColourMap& row = still.unknowns[unknown].map;
      map.x = row.x;
      map.y.push_back(still.t);
      for (const double value : row.values) {
        map.values.push_back(logarithmic ? std::log10(std::max(std::abs(value), floor)) : value);
      }
    }
    return {.title = title({}), .x = {.label = "x"}, .y = {.label = "t"}, .map = std::move(map)};
  }
};

}  // namespace

std::vector<reports::PlotJob> run_plots(const Case& study, const Recording& run,
                                        const std::string& format) {
  std::vector<reports::PlotJob> jobs;
  for (std::size_t k = 0; k < run.values.size(); ++k) {
    const Painter painter{study, run, k};
    const auto add = [&](const char* kind, Figure figure) {
      jobs.push_back({painter.stem(kind), format, {std::move(figure)}});
    };
    add("solution", painter.solution(view_of(run.points, run.values[k]), run.t));
    if (!run.exact.empty()) add("error", painter.error());
    if (run.points.dimension() == 1 && run.history.size() > 1) {
      add("profiles", painter.profiles());
      add("x-t", painter.space_time_map());
    }
  }
  return jobs;
}

std::vector<reports::PlotJob> run_animations(const Case& study, const Recording& run) {
  const std::span<const Still> visible = while_visible(run);
  if (visible.size() < 2) return {};
  const std::size_t stride = (visible.size() + most_animation_frames - 1) / most_animation_frames;
  std::vector<reports::PlotJob> jobs;
  for (std::size_t k = 0; k < run.values.size(); ++k) {
    const Painter painter{study, run, k};
    jobs.push_back({.stem = painter.stem("animation"), .format = "gif"});
    for (std::size_t i = 0; i < visible.size(); ++i) {
      if (i % stride != 0 && i + 1 < visible.size()) continue;
      jobs.back().frames.push_back(painter.solution(visible[i].unknowns[k], visible[i].t));
    }
  }
  return jobs;
}

}  // namespace fdverify
