#include "run/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

/// The steps at which one job wants a frame.
struct Schedule {
  std::size_t stride = 0;   ///< every so many steps, from 0
  std::size_t opening = 0;  ///< and every step up to this one
  std::vector<std::size_t> listed{};

  [[nodiscard]] std::size_t from(std::size_t step) const {
    if (stride == 1 || step < opening) return step;
    const auto next = std::lower_bound(listed.begin(), listed.end(), step);
    return std::min(next == listed.end() ? never : *next,
                    stride > 0 ? (step + stride - 1) / stride * stride : never);
  }
  [[nodiscard]] bool has(std::size_t step) const { return from(step) == step; }
};

Schedule measure_schedule(const Case& study, const Resolution& level) {
  const Expectation& expect = study.plan->expect;
  if (expect.every_step) return {.stride = 1};
  if (expect.times.empty()) return {.listed = {level.steps}};
  Schedule schedule;
  for (const double t : expect.times) {
    const auto step = static_cast<std::size_t>(std::round((t - study.problem.time->lo) / level.dt));
    schedule.listed.push_back(std::clamp<std::size_t>(step, 1, level.steps));
  }
  return schedule;
}

// Looking costs more than stepping, so a very long run is sampled. Its opening, where a rough start
// does its damage, is still seen whole, and so are the coarser levels.
Schedule watch_schedule(const Case& study, const Resolution& level) {
  constexpr double most_values = 3e7;
  constexpr std::size_t opening = 64;
  return {static_cast<std::size_t>(std::ceil(update_count(study.problem, level) / most_values)),
          opening};
}

Schedule spread_over(const Resolution& level) {
  constexpr std::size_t frames = 60;
  return {.stride = level.steps / (frames + 1) + 1};
}

Schedule glance_schedule(const Case& study, const Resolution& level, const RecordOptions& options) {
  constexpr double long_run = 1e8;
  const bool wanted =
      options.pictures || (options.progress && update_count(study.problem, level) > long_run);
  return wanted ? spread_over(level) : Schedule{};
}

/// An exact solution shape(x)*amplitude(t), laid out for comparing with every time level.
struct SeparableExact {
  kernels::AlignedVector shape;
  TimeTable amplitude;
};

class Recorder final : public Observer {
 public:
  Recorder(const Case& study, const Scales& scales, const RecordOptions& options, Run& run)
      : study_(study),
        expect_(study.plan->expect),
        options_(options),
        run_(run),
        steps_(run.resolution.steps),
        sizes_(scales.sizes),
        measure_(measure_schedule(study, run.resolution)),
        glance_(glance_schedule(study, run.resolution, options)),
        watching_(options.properties && PropertyMonitor::is_needed(study)) {
    constexpr double far_above = 1e3;
    if (watching_) {
      watch_steps_ = watch_schedule(study, run.resolution);
    } else if (expect_.stable || expect_.cause == CauseKind::unstable) {
      // What grows may leave the domain again before the end.
      watch_steps_ = spread_over(run.resolution);
    }
    alarm_ = far_above * *std::max_element(sizes_.begin(), sizes_.end());
  }

  [[nodiscard]] std::size_t next_wanted(std::size_t step) const override {
    if (expect_.every_step) return step + 1;
    return std::min(
        {measure_.from(step + 1), watch_steps_.from(step + 1), glance_.from(step + 1), steps_});
  }

  void observe(const Frame& frame) override {
    if (!accepts(frame)) return;
    const bool last = frame.step == steps_;
    const bool measured = measure_.has(frame.step);
    const double t = last ? final_time(study_.problem) : frame.t;
    const double peak = measured && !exact_.empty() ? measure(frame, t) : max_abs(frame.values);
    const bool watched = watch_steps_.has(frame.step);
    // What is seen only for the sake of a picture must not sway the verdict.
    if (last || measured || watched || !study_.solver->streams()) note_peak(peak);
    measured_ += measured ? 1 : 0;
    if (measured && !expect_.times.empty())
      run_.moments.push_back({t, {frame.values.begin(), frame.values.end()}});
    if (watch_ && (last || watched)) watch_->observe(frame);
    if (glance_.stride > 0 && (last || glance_.has(frame.step))) glance(frame);
    // Any frame that is far too large may turn out to be the last.
    if (last || !(peak <= alarm_)) {
      run_.t = frame.t;
      run_.values.assign(frame.values.begin(), frame.values.end());
    }
    ended_ = last;
  }

  void finish(const Scales& scales) {
    if (options_.progress)
      options_.progress(update_count(study_.problem, run_.resolution) - reported_);
    if (run_.finished() && fault_.empty() && !ended_)
      fault_ = "the solver delivered no final frame";
    if (run_.finished() && fault_.empty() && measured_ < frames_to_measure()) {
      fault_ = "the solver left out frames that were asked for";
    }
    if (!fault_.empty()) run_.summary = {.message = fault_};
    if (!run_.finished()) {
      run_.errors.clear();
      note_peak(max_abs(run_.values));
      return;
    }
    for (std::size_t k = 0; k < sizes_.size(); ++k) {
      const auto values = run_.part(run_.values, k);
      if (exact_.empty()) {
        sizes_[k] = std::max(sizes_[k], max_abs(values));
        continue;
      }
      if (!evaluated_last_) evaluate_exact(k, final_time(study_.problem));
      sizes_[k] = std::max(sizes_[k], max_abs(exact_values(k)));
      std::transform(values.begin(), values.end(), exact_values(k).begin(), exact_values(k).begin(),
                     std::minus());
    }
    if (!std::isnan(bad_time_)) throw bad_exact();
    run_.error = std::move(exact_values_);
    run_.round_off = round_off_of(study_, scales, sizes_, run_);
    if (watch_) run_.watched = watch_->result();
    run_.watched.stride = study_.solver->streams() ? watch_steps_.stride : 0;
  }

 private:
  void note_peak(double peak) {
    if (peak > run_.peak || std::isnan(peak)) run_.peak = peak;
  }

  bool accepts(const Frame& frame) {
    if (frame.points == nullptr || frame.points->size() == 0 ||
        frame.points->dimension() != study_.problem.dimension() ||
        frame.values.size() != sizes_.size() * frame.points->size() ||
        (!weights_.empty() && frame.points->size() != weights_.size())) {
      fault_ = "the solver delivered a frame without one value for each unknown at each point";
    }
    if (fault_.empty() && weights_.empty()) begin(*frame.points);
    return fault_.empty();
  }

  void begin(const Points& points) {
    run_.points = points;
    const std::vector<double> weights = all_weights(points);
    weights_.assign(weights.begin(), weights.end());
    for (const Expr& exact : study_.exact) exact_.emplace_back(exact, run_.points);
    for (GridFunction& exact : exact_) separable_.push_back(as_separable(exact));
    exact_values_.resize(exact_.size() * points.size());
    run_.errors.assign(exact_.size(), {0, 0, 0});
    if (watching_) watch_.emplace(study_, run_.points);
  }

  std::optional<SeparableExact> as_separable(GridFunction& exact) const {
    const bool often = expect_.every_step && study_.problem.time && !expect_.away_from_front;
    if (!often || exact.products().size() != 1) return std::nullopt;
    const auto& [shape, amplitude] = exact.products()[0];
    return SeparableExact{{shape.begin(), shape.end()}, {amplitude, *study_.problem.time, steps_}};
  }

  [[nodiscard]] std::size_t frames_to_measure() const {
    if (expect_.every_step) return steps_ + 1;
    std::vector<std::size_t> steps = measure_.listed;
    return static_cast<std::size_t>(std::unique(steps.begin(), steps.end()) - steps.begin());
  }

  std::span<double> exact_values(std::size_t k) {
    return std::span(exact_values_).subspan(k * weights_.size(), weights_.size());
  }

  void evaluate_exact(std::size_t k, double t) {
    exact_[k].evaluate(t, exact_values(k));
    if (std::isnan(bad_time_) && !std::isfinite(max_abs(exact_values(k)))) bad_time_ = t;
  }

  [[nodiscard]] InputError bad_exact() const {
    return InputError(
        fmt::format("the exact solution is not finite everywhere on the grid with n = {}{}",
                    run_.resolution.n,
                    study_.problem.time ? fmt::format(" at t = {:g}", bad_time_) : ""),
        {.key = "problem.exact"});
  }

  // Returns the largest value.
  double measure(const Frame& frame, double t) {
    double peak = 0;
    evaluated_last_ = frame.step == steps_;
    for (std::size_t k = 0; k < exact_.size(); ++k) {
      std::optional<SeparableExact>& product = separable_[k];
      const bool fused = product && !evaluated_last_;
      if (!fused) evaluate_exact(k, t);
      const auto norms = fused ? kernels::error_norms(frame.unknown(k), weights_, product->shape,
                                                      product->amplitude(t))
                               : kernels::error_norms(frame.unknown(k), weights_, exact_values(k));
      if (fused && !std::isfinite(norms.max)) evaluate_exact(k, t);
      raise(run_.errors[k], {norms.max, norms.l1, norms.l2});
      if (norms.largest_value > peak || std::isnan(norms.largest_value)) peak = norms.largest_value;
    }
    if (expect_.away_from_front) measure_away(frame, t);
    return peak;
  }

  void measure_away(const Frame& frame, double t) {
    const double front = evaluate(*expect_.shock_position, {{"t", t}});
    const double distance = expect_.away_from_front->distance;
    const auto x = frame.points->axis(0);
    const double period = study_.problem.periodic(0) ? study_.problem.space[0].length() : 0;
    for (const std::size_t k : expect_.unknowns) {
      Errors away{-1, 0, 0};
      const auto exact = exact_values(k);
      const auto values = frame.unknown(k);
      for (std::size_t i = 0; i < x.size(); ++i) {
        if (std::abs(period > 0 ? std::remainder(x[i] - front, period) : x[i] - front) <= distance)
          continue;
        const double error = std::abs(values[i] - exact[i]);
        away = {std::max(away.max, error), away.l1 + weights_[i] * error,
                away.l2 + weights_[i] * error * error};
      }
      if (away.max < 0) continue;
      if (std::isnan(run_.away.max)) run_.away = {0, 0, 0};
      raise(run_.away, {away.max, away.l1, std::sqrt(away.l2)});
    }
  }

  void glance(const Frame& frame) {
    constexpr std::size_t most_columns = 150;
    constexpr std::size_t profiles = 3;
    if (options_.progress) {
      const double done =
          node_count(study_.problem, run_.resolution) * static_cast<double>(frame.step);
      options_.progress(done - reported_);
      reported_ = done;
    }
    if (!options_.pictures || !is_line(*frame.points)) return;
    if (frame.step < steps_ && frame.step * profiles >= run_.profiles.size() * steps_) {
      run_.profiles.push_back({frame.t, {frame.values.begin(), frame.values.end()}});
    }
    const auto x = frame.points->axis(0);
    const auto values = frame.unknown(expect_.unknowns[0]);
    const std::size_t columns = std::min(x.size(), most_columns);
    reports::ColourMap& map = run_.history;
    for (std::size_t column = 0; column < columns; ++column) {
      const std::size_t first = column * x.size() / columns;
      const auto cell = values.subspan(first, (column + 1) * x.size() / columns - first);
      const Interval range = extent(cell);
      map.values.push_back(-range.lo > range.hi ? range.lo : range.hi);
      if (map.y.empty()) map.x.push_back(x[first + cell.size() / 2]);
    }
    map.y.push_back(frame.t);
  }

  const Case& study_;
  const Expectation& expect_;
  const RecordOptions& options_;
  Run& run_;
  std::size_t steps_;
  std::vector<double> sizes_;
  Schedule measure_;
  Schedule glance_;
  Schedule watch_steps_;
  bool watching_;
  double alarm_ = 0;

  kernels::AlignedVector weights_;
  std::vector<GridFunction> exact_;
  std::vector<std::optional<SeparableExact>> separable_;
  Field exact_values_;
  std::optional<PropertyMonitor> watch_;
  std::size_t measured_ = 0;
  double reported_ = 0;
  double bad_time_ = not_measured;
  bool evaluated_last_ = false;
  bool ended_ = false;
  std::string fault_;
};

}  // namespace

Run record_run(const Case& study, const Scales& scales, const Resolution& resolution,
               const RecordOptions& options) {
  Run run{.resolution = resolution};
  Recorder recorder(study, scales, options, run);
  const auto start = std::chrono::steady_clock::now();
  try {
    run.summary = study.solver->solve(study.problem, resolution, recorder);
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;  // the machine's limit says nothing about the solver
  } catch (const std::exception& error) {
    run.summary = {.message = fmt::format("the solver threw an exception: {}", error.what())};
  }
  run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  recorder.finish(scales);
  return run;
}

}  // namespace fdverify
