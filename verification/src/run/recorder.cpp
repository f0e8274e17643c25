#include "run/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <utility>

#include "external/case_observer.hpp"
#include "model/study_plan.hpp"
#include "run/error_meter.hpp"
#include "run/freedom.hpp"
#include "run/validator.hpp"

namespace fdverify {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void require_quantities(const Case& spec, RunSummary& summary) {
  for (const QuantityExpectation& quantity : spec.plan->quantities) {
    if (summary.status != RunStatus::finished || summary.quantities.contains(quantity.name))
      continue;
    summary = {.message = fmt::format("the solver returned no quantity named '{}'", quantity.name)};
  }
}

/// Hands each frame to the jobs that want it.
class Recorder final : public CaseObserver {
 public:
  Recorder(const Case& spec, const Scales& scales, const RunOptions* ladder, Run& run)
      : CaseObserver(spec),
        spec_(spec),
        ladder_(ladder),
        run_(run),
        steps_(run.resolution.steps),
        monitored_(ladder != nullptr && PropertyMonitor::is_needed(spec)),
        error_steps_(error_schedule(spec, run.resolution)),
        monitor_steps_(monitor_schedule(spec, run.resolution, monitored_)),
        validator_(spec.problem, steps_, error_steps_),
        freedom_(spec, run) {
    constexpr double far_above = 1e3;
    constexpr double long_run = 1e8;  // node updates, below which progress is told at the end
    for (const double size : scales.sizes) alarm_ = std::max(alarm_, far_above * size);
    const bool slow = update_count(spec.problem, run.resolution) > long_run;
    if (ladder != nullptr && (ladder->on_frame || (ladder->progress && slow))) {
      shown_steps_ = spread_over(run.resolution);
    }
  }

  [[nodiscard]] std::size_t next_wanted(std::size_t step) const override {
    if (error_steps_.stride == 1) return step + 1;
    return std::min({error_steps_.from(step + 1), monitor_steps_.from(step + 1),
                     shown_steps_.from(step + 1), steps_});
  }

  void observe(const Frame& given) override {
    if (!spec_.plan->has_field || !validator_.accepts(given, given_layout())) return;
    if (!std::exchange(begun_, true)) {
      run_.lay_out(layout_of(given, run_.resolution));
      if (!spec_.exact.empty()) meter_.emplace(spec_, run_);
      if (monitored_) monitor_.emplace(spec_, run_.layout);
    }
    Frame frame = given;
    const bool last = frame.step == steps_;
    const bool measured = error_steps_.has(frame.step);
    const bool monitored = last || monitor_steps_.has(frame.step);
    const double t = last ? final_time(spec_.problem) : frame.t;
    frame.values = freedom_.adjust(given.values, t);
    const double peak = measured && meter_ ? meter_->measure(frame, t) : max_abs(frame.values);
    // What is seen only for the sake of a picture must not sway the verdict.
    if (measured || monitored || !spec_.solver->streams()) note_peak(peak);
    if (measured && !spec_.plan->expect.times.empty())
      run_.moments.push_back({t, {frame.values.begin(), frame.values.end()}});
    if (monitor_ && monitored) monitor_->observe(given);
    if (shown_steps_.stride > 0 && (last || shown_steps_.has(frame.step))) show(frame);
    // Any frame that is far too large may turn out to be the last.
    if (last || !(peak <= alarm_)) {
      run_.t = frame.t;
      run_.values.assign(frame.values.begin(), frame.values.end());
    }
  }

  void finish(const Scales& scales) {
    report_progress(update_count(spec_.problem, run_.resolution));
    require_quantities(spec_, run_.summary);
    if (!spec_.plan->has_field) return;
    if (const char* fault = validator_.fault(run_.finished())) run_.summary = {.message = fault};
    if (!run_.finished()) {
      run_.errors.clear();
      note_peak(max_abs(run_.values));
      return;
    }
    std::vector<double> sizes = sizes_in(spec_, scales, run_);
    if (meter_) meter_->finish(sizes);
    for (std::size_t k = 0; !meter_ && k < sizes.size(); ++k) {
      sizes[k] = std::max(sizes[k], max_abs(run_.part(run_.values, k)));
    }
    run_.round_off = freedom_.round_off(scales, sizes);
    run_.volume = volume_of(spec_.problem);
    if (spec_.measure || !spec_.meaning.domain.is_box()) {
      const Field weights = weights_of(run_.layout.first(), spec_.measure);
      run_.volume = std::accumulate(weights.begin(), weights.end(), 0.0);
    }
    if (monitor_) run_.watched = monitor_->result();
    run_.watched.stride = spec_.solver->streams() ? monitor_steps_.stride : 0;
  }

 private:
  void note_peak(double peak) {
    if (peak > run_.peak || std::isnan(peak)) run_.peak = peak;
  }

  void report_progress(double done) {
    if (ladder_ && ladder_->progress) ladder_->progress(done - std::exchange(reported_, done));
  }

  // The time that this takes is not the solver's.
  void show(const Frame& frame) {
    const auto start = std::chrono::steady_clock::now();
    report_progress(node_count(spec_.problem, run_.resolution) * static_cast<double>(frame.step));
    if (ladder_->on_frame && run_.layout.is_shared()) ladder_->on_frame(run_.resolution, frame);
    run_.seconds -= seconds_since(start);
  }

  const Case& spec_;
  const RunOptions* ladder_;
  Run& run_;
  std::size_t steps_;
  bool monitored_;
  Schedule error_steps_;
  Schedule monitor_steps_;
  Schedule shown_steps_;
  FrameValidator validator_;
  FreedomFit freedom_;
  std::optional<ErrorMeter> meter_;
  std::optional<PropertyMonitor> monitor_;
  double alarm_ = 0;
  double reported_ = 0;
  bool begun_ = false;
};

}  // namespace

Run record_run(const Case& spec, const Scales& scales, const Resolution& resolution,
               const RunOptions* ladder) {
  Run run{.resolution = resolution};
  Recorder recorder(spec, scales, ladder, run);
  const auto start = std::chrono::steady_clock::now();
  try {
    run.summary = spec.solver->solve(spec.problem, resolution, recorder);
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;  // the machine's limit says nothing about the solver
  } catch (const std::exception& error) {
    run.summary = {.message = fmt::format("the solver threw an exception: {}", error.what())};
  }
  run.seconds += seconds_since(start);
  recorder.finish(scales);
  return run;
}

}  // namespace fdverify
