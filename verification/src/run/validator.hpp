#pragma once

#include "fdverify/solver.hpp"
#include "field/layout.hpp"
#include "run/schedule.hpp"

namespace fdverify {

/// Holds a solver to its contract: whole frames of one size, those that are due, and the last.
class FrameValidator {
 public:
  FrameValidator(const Problem& problem, std::size_t steps, const Schedule& due)
      : problem_(problem), steps_(steps), due_(due) {}

  /// False from the first malformed frame on. With a layout, its values follow that.
  bool accepts(const Frame& frame, const std::optional<Layout>& layout) {
    const std::size_t count = problem_.unknowns.size();
    if (size_ == 0 && frame.points != nullptr) size_ = frame.points->size();
    malformed_ = malformed_ || frame.points == nullptr || size_ == 0 ||
                 frame.points->size() != size_ ||
                 frame.points->dimension() != problem_.dimension() ||
                 frame.values.size() != (layout ? layout->offset(count) : count * size_);
    delivered_ += due_.has(frame.step) ? 1 : 0;
    ended_ = frame.step == steps_;
    return !malformed_;
  }

  /// What the solver did wrong, or null. Only a run that claims to have finished owes every frame.
  [[nodiscard]] const char* fault(bool finished) const {
    if (malformed_)
      return "the solver delivered a frame without one value for each unknown at each point";
    if (finished && !ended_) return "the solver delivered no final frame";
    const std::size_t owed = due_.stride == 1 ? steps_ + 1 : due_.listed.size();
    return finished && delivered_ < owed ? "the solver left out frames that were asked for"
                                         : nullptr;
  }

 private:
  const Problem& problem_;
  std::size_t steps_;
  const Schedule& due_;
  std::size_t size_ = 0;
  std::size_t delivered_ = 0;
  bool malformed_ = false;
  bool ended_ = false;
};

}  // namespace fdverify
