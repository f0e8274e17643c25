#pragma once

#include <array>
#include <cstddef>

#include "expr/program.hpp"
#include "fdverify/problem.hpp"

namespace fdverify {

/// A program whose one input is t. A caller that walks through the time levels of a run gets values
/// computed many levels ahead, which costs a quarter as much: on a small grid these are a large
/// part of a step. Any other time is evaluated on the spot, and the values are the same either way.
class TimeTable {
 public:
  TimeTable(Program program, const Interval& time, std::size_t steps);

  double operator()(double t) {
    if (cursor_ + 1 < count_ && times_[cursor_ + 1] == t) ++cursor_;
    return count_ > 0 && times_[cursor_] == t ? values_[cursor_] : refill(t);
  }

 private:
  double refill(double t);

  static constexpr std::size_t ahead = 64;
  Program program_;
  Interval time_;
  std::size_t steps_;
  std::size_t first_ = 0;  ///< the step of entry 0
  std::size_t count_ = 0;
  std::size_t cursor_ = 0;
  std::array<double, ahead> times_{};
  std::array<double, ahead> values_{};
};

}  // namespace fdverify
