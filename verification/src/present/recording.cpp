#include "present/recording.hpp"

#include <algorithm>
#include <array>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"

namespace fdverify {
namespace {

/// gnuplot's time for an animated map grows with its cells, and with the square of its frames.
constexpr std::size_t animated_cells = 80;

class StillRecorder final : public Observer {
 public:
  StillRecorder(Recording& recording, std::size_t capacity,
                const std::function<void(double)>& progress)
      : recording_(recording), capacity_(capacity), progress_(progress) {
    // Without a history, frames are wanted only to tell of progress.
    if (capacity_ == 0) stride_ = std::max<std::size_t>(256, recording.resolution.steps / 100);
  }

  [[nodiscard]] std::size_t next_wanted(std::size_t step) const override {
    return std::min((step / stride_ + 1) * stride_, next_fifth(step));
  }

  void observe(const Frame& frame) override {
    if (recording_.values.empty()) recording_.points = *frame.points;
    progress_(static_cast<double>(frame.step - recording_.step));
    recording_.step = frame.step;
    recording_.t = frame.t;
    recording_.values.resize(frame.values.size() / frame.points->size());
    for (std::size_t k = 0; k < recording_.values.size(); ++k) {
      recording_.values[k].assign(frame.unknown(k).begin(), frame.unknown(k).end());
    }
    if (capacity_ > 0) remember(frame);
  }

 private:
  [[nodiscard]] std::size_t next_fifth(std::size_t step) const {
    const std::size_t steps = recording_.resolution.steps;
    std::size_t k = 1;
    while (k < 5 && k * steps / 5 <= step) ++k;
    return k * steps / 5;
  }

  /// When the history is full, every other still goes and the stride doubles.
  void remember(const Frame& frame) {
    std::vector<Still>& history = recording_.history;
    if (history.size() > capacity_) stride_ *= 2;
    std::erase_if(history, [&](const Still& old) { return old.step % stride_ != 0; });

    const std::size_t cells = frame.points->dimension() == 1 ? reports::map_cells : animated_cells;
    Still still{.step = frame.step, .t = frame.t, .size = max_abs(frame.values)};
    for (const std::vector<double>& values : recording_.values) {
      still.unknowns.push_back(view_of(*frame.points, values, cells));
    }
    if (frame.step == 0 || frame.step == next_fifth(frame.step - 1)) {
      recording_.fifths.push_back(still);
    }
    history.push_back(std::move(still));
  }

  Recording& recording_;
  std::size_t capacity_;
  const std::function<void(double)>& progress_;
  std::size_t stride_ = 1;
};

}  // namespace

View view_of(const Points& points, std::span<const double> values, std::size_t cells) {
  if (points.dimension() == 1) {
    const bool in_order = std::is_sorted(points.axis(0).begin(), points.axis(0).end());
    if (!in_order) return {};
    const std::array<double, 1> one_row{};
    return {reports::thinned_series({}, points.axis(0), values, reports::Style::line_points),
            reports::thinned_map({}, points.axis(0), one_row, values, cells)};
  }
  if (!points.is_tensor()) return {};
  const std::size_t plane = points.axis(0).size() * points.axis(1).size();
  const std::size_t middle = points.size() / plane / 2;
  return {.map = reports::thinned_map({}, points.axis(0), points.axis(1),
                                      values.subspan(middle * plane, plane), cells)};
}

Recording record_solution(const Case& study, const Resolution& resolution, bool history,
                          const std::function<void(double)>& progress) {
  // In 1D a row for each of a map's; otherwise enough for an animation.
  const std::size_t capacity = study.problem.dimension() == 1 ? reports::map_cells - 2 : 48;
  Recording recording{.resolution = resolution};
  StillRecorder recorder(recording, history ? capacity : 0, progress);
  recording.summary = study.solver->solve(study.problem, resolution, recorder);
  if (recording.values.empty()) return recording;
  for (const Expr& exact : study.exact) {
    recording.exact.push_back(sample(exact, recording.points, recording.t));
  }
  return recording;
}

}  // namespace fdverify
