// A cell's average exceeds the value at its centre by h^2/24 times the Laplacian, so taking one for
// the other hides any order above 2.
#include <fmt/core.h>

#include <cmath>

#include "diagnosis/rules/list.hpp"
#include "model/thresholds.hpp"

namespace fdverify::rule {

std::optional<Finding> cell_averages(const Evidence& evidence) {
  if (!has_low_order(evidence) || !(std::abs(evidence.defect->order - 2) < threshold::same_order) ||
      !*evidence.averaging) {
    return std::nullopt;
  }
  const AveragingFit& fit = **evidence.averaging;
  const double sign = fit.as_averages ? -1 : 1;
  if (!(std::abs(sign * fit.share - 1) < threshold::averaging_share) ||
      !(sign * fit.likeness > threshold::same_shape)) {
    return std::nullopt;
  }
  return failure(
      {CauseKind::space,
       fit.as_averages
           ? "The error of order 2 is −h²/24·Δu, by which the value at a cell's centre differs "
             "from its average. If the solver returns such values, say values = \"points\" in "
             "[method]. If not, look for initial data or a source taken at the centres."
           : "The error of order 2 is h²/24·Δu, by which a cell's average differs from the value "
             "at its centre. If the solver returns averages, say values = \"averages\" in "
             "[method]."},
      fmt::format("the defect is {:.2f} times that difference, with a likeness of {:.3f}",
                  fit.share, fit.likeness));
}

}  // namespace fdverify::rule
