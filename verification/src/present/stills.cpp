#include "present/stills.hpp"

#include <algorithm>
#include <utility>

#include "external/case_observer.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "field/region.hpp"
#include "field/scattered.hpp"
#include "run/freedom.hpp"

namespace fdverify {
namespace {

/// For maps that are costly. gnuplot's time for an animated map grows with its cells, and with the
/// square of its frames; each cell of a map of scattered points takes a search.
constexpr std::size_t coarse_map_cells = 80;

class StillRecorder final : public CaseObserver {
 public:
  StillRecorder(const Case& spec, Recording& run, std::size_t capacity,
                const std::function<void(double)>& progress)
      : CaseObserver(spec), run_(run), capacity_(capacity), progress_(progress) {
    // Without a history, frames are wanted only to tell of progress.
    if (capacity_ == 0) stride_ = std::max<std::size_t>(256, run.resolution.steps / 100);
  }

  [[nodiscard]] std::size_t next_wanted(std::size_t step) const override {
    return std::min((step / stride_ + 1) * stride_, next_fifth(step));
  }

  /// When the history is full, every other still goes and the stride doubles.
  void observe(const Frame& frame) override {
    if (run_.values.empty()) run_.lay_out(layout_of(frame, run_.resolution));
    progress_(static_cast<double>(frame.step - std::exchange(step_, frame.step)));
    run_.t = frame.t;
    run_.values.assign(frame.values.begin(), frame.values.end());
    if (capacity_ == 0) return;
    if (run_.history.size() > capacity_) stride_ *= 2;
    std::erase_if(run_.history, [&](const Still& old) { return old.step % stride_ != 0; });
    run_.history.push_back(still_of(spec().problem, frame, &run_.layout));
    if (step_ == 0 || step_ == next_fifth(step_ - 1)) run_.fifths.push_back(run_.history.back());
  }

 private:
  [[nodiscard]] std::size_t next_fifth(std::size_t step) const {
    const std::size_t steps = run_.resolution.steps;
    std::size_t k = 1;
    while (k < 5 && k * steps / 5 <= step) ++k;
    return k * steps / 5;
  }

  Recording& run_;
  std::size_t capacity_;
  const std::function<void(double)>& progress_;
  std::size_t stride_ = 1;
  std::size_t step_ = 0;
};

Errors final_errors(const Case& spec, const Recording& run, std::span<const double> values,
                    std::size_t k) {
  if (!run.layout.has(k)) return {};
  const Sites& sites = run.layout[k];
  const auto own = run.layout.part(values, k);
  if (sites.kind == ValueKind::elements) {
    return element_error(sites, own, spec.exact[k], run.t, spec.measure, region_of(spec, run, k))
        .norms;
  }
  const auto norms =
      kernels::error_norms(own, weights_of(sites, spec.measure), run.part(run.exact, k));
  return {norms.max, norms.l1, norms.l2};
}

}  // namespace

ThinnedField thinned_field(const Problem& problem, const Points& points,
                           std::span<const double> values, std::size_t cells) {
  if (values.empty()) return {};
  if (points.dimension() == 0) return {.curve = {.y = {values[0]}}};
  const auto x = points.axis(0);
  if (points.dimension() == 1) {
    if (!std::ranges::is_sorted(x)) return {};
    return {reports::thinned_curve({}, x, values, reports::Style::line_points),
            reports::thinned_map({}, x, std::vector{0.0}, values, cells)};
  }
  if (!points.is_tensor()) {
    Points::Arrays axes;
    for (const Interval& side : problem.space) axes.push_back(grid_nodes(side, coarse_map_cells));
    if (axes.size() == 3) axes[2] = {axes[2][coarse_map_cells / 2]};
    const Points grid = Points::tensor(std::move(axes), problem);
    return thinned_field(problem, grid, fit_scattered(Cloud(points), values, grid, 0), cells);
  }
  const std::size_t plane = x.size() * points.axis(1).size();
  const std::size_t middle = points.size() / plane / 2;
  return {.map = reports::thinned_map({}, x, points.axis(1), values.subspan(middle * plane, plane),
                                      cells),
          .z = points.dimension() == 3 ? std::optional(points.axis(2)[middle]) : std::nullopt};
}

Still still_of(const Problem& problem, const Frame& frame, const Layout* layout) {
  const std::size_t cells = problem.dimension() == 1 ? reports::map_cells : coarse_map_cells;
  Still still{.step = frame.step, .t = frame.t, .size = max_abs(frame.values)};
  for (std::size_t k = 0; k < problem.unknowns.size(); ++k) {
    still.unknowns.push_back(
        layout != nullptr
            ? thinned_field(problem, (*layout)[k].points, layout->part(frame.values, k), cells)
            : thinned_field(problem, *frame.points, frame.unknown(k), cells));
  }
  return still;
}

Recording record_solution(const Case& spec, const Resolution& resolution, bool history,
                          const std::function<void(double)>& progress) {
  // In 1D a row for each of a map's; otherwise enough for an animation.
  const std::size_t capacity = spec.problem.dimension() <= 1 ? reports::map_cells - 2 : 48;
  Recording run{{.resolution = resolution}};
  StillRecorder recorder(spec, run, history ? capacity : 0, progress);
  run.summary = spec.solver->solve(spec.problem, resolution, recorder);
  if (run.values.empty() || spec.exact.empty()) return run;
  for (std::size_t k = 0; k < spec.exact.size(); ++k) {
    std::ranges::copy(values_of(spec.exact[k], run.layout[k], spec.measure, run.t),
                      std::back_inserter(run.exact));
  }
  FreedomFit freedom(spec, run);
  const std::span<const double> values = freedom.adjust(run.values, run.t);
  run.error = blend(1, values, -1, run.exact);
  for (std::size_t k = 0; k < spec.exact.size(); ++k)
    run.errors.push_back(final_errors(spec, run, values, k));
  return run;
}

}  // namespace fdverify
