// A solution is drawn in three ways: as a field at one time, as profiles at several, and over x and
// t. A study and a single solve differ in which of these they choose, and in their titles.
#include "present/solution_plots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "files.hpp"
#include "model/study_plan.hpp"
#include "present/field_view.hpp"

namespace fdverify {
namespace {

using reports::Figure;
using Stills = std::span<const Still>;

Figure field_figure(const Problem& problem, ThinnedField view, std::string title,
                    const std::string& label) {
  Figure figure{.title = std::move(title), .x = {problem.axis_name(0)}, .y = {label}};
  if (problem.dimension() == 1) {
    figure.series = {std::move(view.curve)};
    return figure;
  }
  const double aspect = problem.space[0].length() / problem.space[1].length();
  if (view.z) figure.title += fmt::format(", {} = {:.4g}", problem.axis_name(2), *view.z);
  figure.y.label = problem.axis_name(1);
  figure.map = std::move(view.map);
  figure.map->label = label;
  figure.equal_scales = aspect > 0.25 && aspect < 4;  // beyond that it would be a sliver
  return figure;
}

/// On a grid of its own, so that a coarse run does not make it look coarse.
reports::Curve exact_curve(const Case& spec, std::size_t k, double t) {
  const std::vector<double> x = grid_nodes(spec.problem.space[0], reports::curve_points - 1);
  return {"exact", x, sample(spec.exact[k], Points::tensor({x}, spec.problem), t),
          reports::Style::dashed};
}

/// One unknown at several times, or several at one.
Figure profile_figure(const Case& spec, Stills stills, const std::vector<std::size_t>& unknowns,
                      std::string title) {
  const std::vector<std::string>& names = spec.problem.unknowns;
  const bool scalar = unknowns.size() == 1;
  Figure figure{.title = std::move(title),
                .x = {spec.problem.axis_name(0)},
                .y = {scalar ? names[unknowns[0]] : ""}};
  std::vector<reports::Curve> exact;
  for (const Still& still : stills) {
    const std::string time = spec.problem.time ? fmt::format("t = {:.4g}", still.t) : "computed";
    for (const std::size_t k : unknowns) {
      figure.series.emplace_back(still.unknowns[k].curve).label = scalar ? time : names[k];
      if (!spec.exact.empty()) exact.push_back(exact_curve(spec, k, still.t));
    }
  }
  figure.series.insert(figure.series.end(), exact.begin(), exact.end());
  return figure;
}

Figure space_time_figure(const Problem& problem, Stills stills, std::size_t k, std::string title,
                         std::string label) {
  reports::ColourMap map{.label = std::move(label), .x = stills[0].unknowns[k].map.x};
  for (const Still& still : stills) {
    map.y.push_back(still.t);
    std::ranges::copy(still.unknowns[k].map.values, std::back_inserter(map.values));
  }
  return {
      .title = std::move(title), .x = {problem.axis_name(0)}, .y = {"t"}, .map = std::move(map)};
}

/// The unknowns of an ODE against t.
Figure trajectory_figure(const Case& spec, Stills stills, std::string title) {
  const Problem& problem = spec.problem;
  Figure figure{.title = std::move(title), .x = {"t"}};
  for (std::size_t k = 0; k < problem.unknowns.size(); ++k) {
    reports::Curve curve{.label = problem.unknowns[k], .style = reports::Style::line_points};
    for (const Still& still : stills) {
      if (still.unknowns[k].curve.y.empty()) continue;  // it is not in the output
      curve.x.push_back(still.t);
      curve.y.push_back(still.unknowns[k].curve.y[0]);
    }
    figure.series.push_back(std::move(curve));
  }
  const std::vector<double> times = grid_nodes(*problem.time, reports::curve_points - 1);
  for (const Expr& exact : spec.exact) {
    std::vector<double> values(times.size());
    Program(exact, {variable("t")}).evaluate({times}, values);
    figure.series.push_back({"exact", times, values, reports::Style::dashed});
  }
  return figure;
}

/// The times of expect.when, or else the start and each third of the time span; then the last.
std::vector<Still> study_profiles(const Case& spec, const Run& run, Stills history) {
  constexpr std::size_t parts = 3;
  const std::size_t steps = run.resolution.steps;
  std::vector<Still> stills;
  const auto add = [&](double t, const Field& values) {
    stills.push_back(
        still_of(spec.problem, {.t = t, .points = &run.points, .values = values}, &run.layout));
  };
  if (spec.plan->expect.unknowns.size() == 1) {
    for (const Snapshot& moment : run.moments) add(moment.t, moment.values);
    for (const Still& still : run.moments.empty() ? history : Stills{}) {
      if (still.step < steps && still.step * parts >= stills.size() * steps)
        stills.push_back(still);
    }
  }
  if (stills.empty() || stills.back().t < run.t) add(run.t, run.values);
  return stills;
}

/// A blow-up is shown until it is a few times the start: after that nothing else can be seen.
Stills while_visible(const Recording& run) {
  constexpr double visible_growth = 5;
  const std::vector<Still>& all = run.history;
  if (run.summary.status != RunStatus::blew_up || all.empty() || all[0].size == 0) return all;
  const auto outgrown = std::find_if(all.begin(), all.end() - 1, [&](const Still& still) {
    return !(still.size <= visible_growth * all[0].size);
  });
  return {all.begin(), outgrown + 1};
}

std::string solve_title(const Case& spec, const Run& run, std::optional<double> t = {}) {
  return fmt::format("{}, n = {}{}", spec.name, run.resolution.n,
                     t && spec.problem.time ? fmt::format(", t = {:.4g}", *t) : "");
}

std::string solve_stem(const Case& spec, const std::string& kind, std::size_t k) {
  const std::vector<std::string>& names = spec.problem.unknowns;
  return reports::file_stem(names.size() == 1 ? kind : kind + '-' + names[k]);
}

Figure solve_frame(const Case& spec, const Run& run, std::size_t k, const ThinnedField& view,
                   double t) {
  Figure figure =
      field_figure(spec.problem, view, solve_title(spec, run, t), spec.problem.unknowns[k]);
  if (figure.map || spec.exact.empty()) return figure;
  figure.series[0].label = "computed";
  figure.series.push_back(exact_curve(spec, k, t));
  return figure;
}

}  // namespace

std::vector<Figure> study_figures(const Case& spec, const RunsToShow& shown,
                                  const std::vector<Still>& history) {
  constexpr std::size_t most_levels = 3;
  constexpr std::size_t fewest_rows = 8;
  constexpr double wide_range = 1e3;  // growth beyond this shows only on a logarithmic scale
  if (shown.run->values.empty()) return {};
  const Run& run = *shown.run;
  const Problem& problem = spec.problem;
  const std::string level = name_of(spec, run);
  const std::string error =
      spec.exact.empty() ? "difference from the next level" : "computed − exact";
  std::vector<Figure> figures;
  const auto add = [&](const char* name, Figure figure) {
    figures.emplace_back(std::move(figure)).name = name;
  };

  if (problem.dimension() == 0)
    add("solution", trajectory_figure(spec, history, "Solution, " + level));
  if (problem.dimension() > 1) {
    add("solution", field_figure(problem, solution_view(spec, run, shown.unknown),
                                 "Solution, " + level, problem.unknowns[shown.unknown]));
    if (shown.errors.empty()) return figures;
    const Run& finest = *shown.errors.back();
    add("error", field_figure(problem, error_view(spec, finest, shown.unknown),
                              "Error, " + name_of(spec, finest), error));
  }
  if (problem.dimension() != 1) return figures;
  const std::vector<std::size_t>& judged = spec.plan->expect.unknowns;
  add("solution",
      profile_figure(spec, study_profiles(spec, run, history), judged, "Solution, " + level));
  if (shown.error && !shown.errors.empty()) {
    add("error", {.title = "Error in " + problem.unknowns[shown.unknown],
                  .x = {problem.axis_name(0)},
                  .y = {error}});
    for (const auto& fine :
         std::span(shown.errors).last(std::min(shown.errors.size(), most_levels))) {
      const reports::Curve curve = error_view(spec, *fine, shown.unknown).curve;
      figures.back().series.push_back({name_of(spec, *fine), curve.x, curve.y});
    }
  }
  if (shown.history && history.size() >= fewest_rows) {
    const std::string& name = problem.unknowns[judged[0]];
    const Interval start = extent(history[0].unknowns[judged[0]].curve.y);
    const bool grows = !(run.peak <= wide_range * std::max({1.0, -start.lo, start.hi}));
    add("history",
        space_time_figure(problem, history, judged[0],
                          fmt::format("Solution over {} and t, {}", problem.axis_name(0), level),
                          grows ? fmt::format("log10(1 + |{}|)", name) : name));
    for (double& u : figures.back().map->values) u = grows ? std::log10(1 + std::abs(u)) : u;
  }
  return figures;
}

std::vector<reports::PlotJob> solve_plots(const Case& spec, const Recording& run,
                                          const std::string& format) {
  constexpr double faintest = 1e-3;  // of the start, on the logarithmic map of a blow-up
  const Problem& problem = spec.problem;
  const bool blew_up = run.summary.status == RunStatus::blew_up;
  if (problem.dimension() == 0) {
    const std::string title = fmt::format("{}, {}", spec.name, name_of(spec, run));
    return {{"solution", format, {trajectory_figure(spec, while_visible(run), title)}}};
  }
  std::vector<reports::PlotJob> jobs;
  for (std::size_t k = 0; k < problem.unknowns.size(); ++k) {
    if (run.points_of(k).size() == 0) continue;
    const auto add = [&](const char* kind, Figure figure) {
      jobs.push_back({solve_stem(spec, kind, k), format, {std::move(figure)}});
    };
    add("solution", solve_frame(spec, run, k, solution_view(spec, run, k), run.t));
    if (!run.error.empty()) {
      add("error", field_figure(problem, error_view(spec, run, k), solve_title(spec, run, run.t),
                                "computed − exact"));
    }
    if (problem.dimension() > 1 || run.history.size() < 2) continue;
    const Stills visible = while_visible(run);
    const std::vector growth{visible.front(), visible[(visible.size() - 1) * 3 / 4],
                             visible.back()};
    add("profiles",
        profile_figure(spec, blew_up ? growth : run.fifths, {k}, solve_title(spec, run)));
    const std::string& name = problem.unknowns[k];
    add("x-t", space_time_figure(problem, run.history, k, solve_title(spec, run),
                                 blew_up ? fmt::format("log10 |{}|", name) : name));
    for (double& u : jobs.back().frames[0].map->values) {
      if (blew_up) u = std::log10(std::max(std::abs(u), faintest * run.history[0].size));
    }
  }
  return jobs;
}

std::vector<reports::PlotJob> solve_animations(const Case& spec, const Recording& run) {
  constexpr std::size_t most_frames = 50;
  const Stills visible = while_visible(run);
  if (visible.size() < 2) return {};
  const std::size_t stride = (visible.size() + most_frames - 1) / most_frames;
  std::vector<reports::PlotJob> jobs;
  for (std::size_t k = 0; k < spec.problem.unknowns.size(); ++k) {
    jobs.push_back({.stem = solve_stem(spec, "animation", k), .format = "gif"});
    for (std::size_t i = 0; i < visible.size(); ++i) {
      if (i % stride != 0 && i + 1 < visible.size()) continue;
      jobs.back().frames.push_back(solve_frame(spec, run, k, visible[i].unknowns[k], visible[i].t));
    }
  }
  return jobs;
}

}  // namespace fdverify
