// An error that refinement leaves as it is, in a part of the domain.
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "field/interpolate.hpp"

namespace fdverify {

std::optional<Defect> find_standing_error(const Examination& exam) {
  const Sequence& sequence = exam.sequence;
  const std::size_t level = sequence.errors.size() - 1;
  if (sequence.differences || sequence.errors.size() < 3 || !exam.claim.order) return std::nullopt;
  const Run& finest = *sequence.errors[level];
  const Points points = probe_points(finest.points_of(exam.unknown),
                                     sequence.errors[level - 2]->points_of(exam.unknown));
  const Field error = error_at(finest, exam.unknown, points);
  const double noise =
      std::max(finest.round_off[exam.unknown].bound, negligible_part(exam, finest));
  const double height =
      threshold::front_height * extent(finest.part(finest.values, exam.unknown)).length();
  const double order = std::min(*exam.claim.order, 1.0) * threshold::order_noise / 2;
  std::vector stands(error.size(), true);
  for (const std::size_t i : {level - 1, level - 2}) {
    const Field before = error_at(*sequence.errors[i], exam.unknown, points);
    const double change = std::pow(sequence.spacing(i) / sequence.spacing(level), order) - 1;
    for (std::size_t j = 0; j < error.size(); ++j) {
      const double size = std::abs(error[j]);
      stands[j] = stands[j] && size > noise && size < height &&
                  std::abs(before[j] - error[j]) < change * size;
    }
  }

  Points::Arrays places(points.dimension());
  Defect defect{.order = 0, .level = level, .share = 0, .steady = true};
  double whole = 0;
  for (std::size_t j = 0; j < error.size(); ++j) {
    whole += std::abs(error[j]);
    if (!stands[j]) continue;
    defect.share += std::abs(error[j]);
    defect.field.push_back(error[j]);
    for (std::size_t d = 0; d < places.size(); ++d) places[d].push_back(points.coordinate(d, j));
  }
  const std::size_t count = defect.field.size();
  if (count <= threshold::shock_nodes ||
      static_cast<double>(count) < threshold::standing_share * static_cast<double>(error.size()) ||
      defect.share < threshold::standing_share * whole) {
    return std::nullopt;
  }
  defect.share /= whole;
  defect.points = Points::scattered(std::move(places), std::vector(count, 1.0));
  return defect;
}

}  // namespace fdverify
