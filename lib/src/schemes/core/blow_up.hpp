#pragma once

#include <span>

#include "fdverify/grid.hpp"

namespace fdverify {

/// Tells when a run has certainly blown up, from the problem's data alone.
class BlowUpWatch {
 public:
  BlowUpWatch(const Problem& problem, const Points& points) : problem_(problem), points_(points) {}

  /// Notes a size that the solution may rightly have, such as that of its first levels.
  void allow(double size);
  /// Whether a solution whose largest value at time t is `size` is beyond doubt unstable.
  bool blown_up(double size, double t);

 private:
  const Problem& problem_;
  const Points& points_;
  double scale_ = 0;
  double margin_ = 1e12;
};

}  // namespace fdverify
