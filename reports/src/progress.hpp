#pragma once

#include <atomic>
#include <string>
#include <thread>

namespace fdverify::reports {

/// A line on standard error that shows the share done and the time left. It appears only on a
/// terminal, once the work has lasted a second, and is wiped when this is destroyed.
class Progress {
 public:
  /// The total is in any unit that takes about the same time throughout.
  Progress(std::string label, double total);

  /// From any thread.
  void add(double work) { done_ += work; }

 private:
  std::atomic<double> done_ = 0;
  std::jthread painter_;
};

/// "running [######--------------]  30%  1 min 10 s left".
std::string progress_line(const std::string& label, double share, double elapsed_seconds);

}  // namespace fdverify::reports
