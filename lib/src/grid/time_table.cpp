#include <algorithm>
#include <utility>

#include "fdverify/grid.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify {

TimeTable::TimeTable(Program program, const Interval& time, std::size_t steps)
    : program_(std::move(program)), time_(time), steps_(steps) {}

double TimeTable::refill(double t) {
  std::size_t step = first_ + count_;
  if (count_ == 0 && time_at(time_, steps_, step) != t) ++step;  // a walk may start at level 1
  if (step > steps_ || time_at(time_, steps_, step) != t) return program_({t});
  first_ = step;
  count_ = std::min(ahead, steps_ + 1 - step);
  cursor_ = 0;
  for (std::size_t k = 0; k < count_; ++k) times_[k] = time_at(time_, steps_, step + k);
  program_.evaluate({std::span(times_).first(count_)}, std::span(values_).first(count_));
  return values_[0];
}

}  // namespace fdverify
