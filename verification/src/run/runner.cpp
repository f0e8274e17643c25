#include "run/runner.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fdverify/internal/parallel.hpp"
#include "model/plan.hpp"
#include "model/study_plan.hpp"

namespace fdverify {

Runner::Runner(const Case& spec, const RunOptions& options)
    : spec_(spec), options_(options), scales_(scales_of(spec)) {}

std::shared_ptr<const Run> Runner::known(const Resolution& resolution) const {
  const auto found = std::find_if(done_.begin(), done_.end(), [&](const auto& run) {
    return run->resolution.n == resolution.n && run->resolution.steps == resolution.steps;
  });
  return found == done_.end() ? nullptr : *found;
}

double Runner::cost(const std::vector<Resolution>& resolutions) const {
  double updates = 0;
  for (const Resolution& resolution : resolutions) {
    if (!known(resolution)) updates += update_count(spec_.problem, resolution);
  }
  return updates;
}

bool Runner::within_limits(const Resolution& resolution) const {
  return node_count(spec_.problem, resolution) <= options_.limits.nodes &&
         !memory_excess(spec_, resolution, options_.limits) &&
         updates_done() + cost({resolution}) <= options_.limits.updates;
}

void Runner::charge(const std::vector<Resolution>& resolutions) {
  std::vector<Resolution> all = resolutions;
  for (const auto& run : done_) {
    const auto again = [&](const Resolution& r) { return known(r) == run; };
    if (std::none_of(resolutions.begin(), resolutions.end(), again)) all.push_back(run->resolution);
  }
  check_limits(spec_, all, options_.limits);
  required_ += cost(resolutions);
}

Runs Runner::levels(const std::vector<Resolution>& resolutions) {
  charge(resolutions);
  return run_all(resolutions, true);
}

Runs Runner::required(const std::vector<Resolution>& resolutions) {
  charge(resolutions);
  return run_all(resolutions, false);
}

bool Runner::draw_extra(const std::vector<Resolution>& resolutions) {
  // Enough for one more level of an explicit scheme in two dimensions, and for the probes in h and
  // dt.
  constexpr double times_the_ladder = 20;
  const double updates = cost(resolutions);
  if (extra_ + updates > times_the_ladder * required_ ||
      !std::ranges::all_of(resolutions, [&](const auto& r) { return within_limits(r); })) {
    return false;
  }
  extra_ += updates;
  return true;
}

// The case never asked for these runs, so a refusal of one is no error.
std::optional<Runs> Runner::extra(const std::vector<Resolution>& resolutions) {
  try {
    return draw_extra(resolutions) ? std::optional(run_all(resolutions, false)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::shared_ptr<const Run> Runner::extra(const Case& changed, const Resolution& resolution) {
  try {
    if (!draw_extra({resolution})) return nullptr;
    return std::make_shared<const Run>(record_run(changed, scales_, resolution, nullptr));
  } catch (const InputError&) {
    return nullptr;
  }
}

std::shared_ptr<const Run> Runner::further(const Resolution& resolution) {
  if (!draw_extra({resolution})) return nullptr;
  // A run in search of a cause has not followed the properties that a level must have.
  if (PropertyMonitor::is_needed(spec_)) std::erase(done_, known(resolution));
  const double updates = update_count(spec_.problem, resolution);
  extra_ -= updates;
  required_ += updates;
  try {
    return run_all({resolution}, true).front();
  } catch (const InputError&) {
    return nullptr;
  }
}

Runs Runner::run_all(const std::vector<Resolution>& resolutions, bool on_ladder) {
  Runs runs(resolutions.size());
  std::vector<std::size_t> to_do;
  for (std::size_t i = 0; i < resolutions.size(); ++i) {
    runs[i] = known(resolutions[i]);
    if (!runs[i]) to_do.push_back(i);
  }
  const auto length = [&](std::size_t i) {
    return std::pair(update_count(spec_.problem, resolutions[i]), i);
  };
  std::sort(to_do.begin(), to_do.end(),
            [&](std::size_t a, std::size_t b) { return length(a) > length(b); });
  const RunOptions* ladder = on_ladder ? &options_ : nullptr;
  parallel_for(to_do.size(), [&](std::size_t job) {
    const std::size_t i = to_do[job];
    runs[i] = std::make_shared<const Run>(record_run(spec_, scales_, resolutions[i], ladder));
  });
  for (const std::size_t i : to_do) done_.push_back(runs[i]);
  return runs;
}

bool all_sound(const Runs& runs) {
  return std::all_of(runs.begin(), runs.end(),
                     [](const auto& run) { return run->finished() && std::isfinite(run->peak); });
}

}  // namespace fdverify
