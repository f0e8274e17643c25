#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>
#include <vector>

#include "fdverify/internal/parallel.hpp"

namespace fdverify {

namespace {

// One job is kept to without TBB, whose limits would bind the caller's own parallel code too.
thread_local bool one_job = false;

class JobLimit {
 public:
  explicit JobLimit(bool one) : before_(std::exchange(one_job, one)) {}
  ~JobLimit() { one_job = before_; }
  JobLimit(const JobLimit&) = delete;
  JobLimit& operator=(const JobLimit&) = delete;

 private:
  bool before_;
};

}  // namespace

void with_jobs(std::size_t jobs, const std::function<void()>& work) {
  const JobLimit limit(jobs == 1);
  if (jobs <= 1) return work();
  constexpr std::size_t most_threads = 1024;
  jobs = std::min(jobs, most_threads);
  const tbb::global_control threads(tbb::global_control::max_allowed_parallelism, jobs);
  tbb::task_arena(static_cast<int>(jobs)).execute(work);
}

std::size_t available_jobs() {
  return one_job ? 1 : static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        body(i);
      } catch (...) {
        errors[i] = std::current_exception();
      }
    }
  };
  const std::size_t workers = count > 1 ? std::min(count, available_jobs()) : 1;
  if (workers == 1) {
    work();
  } else {
    // Isolated, so that a thread waiting here does not take up a long task of an outer loop.
    tbb::this_task_arena::isolate([&] {
      tbb::task_group group;
      for (std::size_t i = 1; i < workers; ++i) group.run(work);
      work();
      group.wait();
    });
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace fdverify
