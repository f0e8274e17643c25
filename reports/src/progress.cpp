#include "progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <cstdio>
#include <mutex>

#include "terminal.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

std::string duration_text(double seconds) {
  const double whole = std::ceil(seconds);
  if (whole < 60) return fmt::format("{:.0f} s", whole);
  const double minutes = std::floor(whole / 60);
  if (minutes < 60) return fmt::format("{:.0f} min {:.0f} s", minutes, std::fmod(whole, 60));
  return fmt::format("{:.0f} h {:.0f} min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

void overwrite_line(const std::string& line) {
  std::fputs(("\r" + line + "\x1b[K").c_str(), stderr);
}

}  // namespace

std::string progress_line(const std::string& label, double share, double elapsed_seconds) {
  constexpr std::size_t bar_width = 20;
  // Work past the estimate, such as the runs that diagnose a failure, has no known end.
  const bool foreseeable = share > 0 && share < 1;
  const double shown = share > 0 ? std::min(share, 0.99) : 0;
  const std::string bar(static_cast<std::size_t>(shown * bar_width), '#');
  return fmt::format("{} [{:-<{}}] {:3.0f}%  {}", clipped(label, 28), bar, bar_width,
                     std::floor(100 * shown),
                     foreseeable ? duration_text(elapsed_seconds * (1 - share) / share) + " left"
                                 : duration_text(elapsed_seconds) + " so far");
}

Progress::Progress(std::string label, double total) {
  if (!is_terminal(STDERR_FILENO)) return;
  painter_ = std::jthread([this, label = std::move(label), total](const std::stop_token& stop) {
    using namespace std::chrono_literals;
    const auto start = std::chrono::steady_clock::now();
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any alarm;
    bool drawn = false;
    while (!alarm.wait_for(lock, stop, drawn ? 250ms : 1000ms,
                           [&] { return stop.stop_requested(); })) {
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      overwrite_line(progress_line(label, done_ / total, elapsed.count()));
      drawn = true;
    }
    if (drawn) overwrite_line("");
  });
}

}  // namespace fdverify::reports
