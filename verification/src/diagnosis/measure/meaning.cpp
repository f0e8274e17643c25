// What the errors would be if the values meant something else.
#include <algorithm>
#include <cmath>

#include "diagnosis/measure/measurements.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "field/difference.hpp"
#include "field/region.hpp"

namespace fdverify {
namespace {

// The same points, as values of this kind; nothing if they have no cells for that.
std::optional<Sites> taken_as(ValueKind kind, const Examination& exam, const Run& run) {
  constexpr double few_digits = 1e-5;
  Sites sites = run.layout[exam.unknown];
  if (!sites.mesh || sites.on_cells != (kind == ValueKind::averages)) {
    if (sites.on_cells) return std::nullopt;
    return on_implied_cells(sites.points, kind, exam.spec.problem, run.resolution, few_digits);
  }
  sites.kind = kind;
  return sites;
}

// A built-in scheme's values are those at its nodes, and differences have no meaning to mistake.
bool may_be_mistaken(const Examination& exam) {
  return !exam.spec.scheme && !exam.sequence.differences && exam.spec.problem.dimension() > 0 &&
         exam.sequence.refined != Refined::time;
}

}  // namespace

std::optional<AveragingFit> averaging_fit(const Examination& exam, const Defect& defect) {
  const Case& spec = exam.spec;
  if (!may_be_mistaken(exam) || spec.meaning.values == ValueKind::elements) return std::nullopt;
  const Run& run = *exam.sequence.errors[defect.level];
  const auto cells = taken_as(ValueKind::averages, exam, run);
  if (!cells) return std::nullopt;
  const Expr& exact = spec.exact[exam.unknown];
  const double t = final_time(spec.problem);
  const Field gap =
      blend(1, values_of(exact, *cells, spec.measure, t), -1, sample(exact, cells->points, t));
  const Field model = interpolate(*cells, gap, defect.points, 2);
  return AveragingFit{spec.meaning.values == ValueKind::averages, share_of(defect.field, model),
                      likeness(defect.field, model)};
}

std::optional<NodalValues> nodal_values_of(const Examination& exam) {
  const Case& spec = exam.spec;
  const Sequence& sequence = exam.sequence;
  if (spec.scheme || spec.problem.dimension() == 0 || sequence.refined == Refined::time ||
      spec.meaning.values == ValueKind::averages || sequence.errors.size() < 2) {
    return std::nullopt;
  }
  const std::size_t last = sequence.errors.size() - 1;
  const Sites& finest = sequence.errors[last]->layout[exam.unknown];
  if (finest.on_cells) return std::nullopt;
  const std::string& norm = spec.plan->expect.norm;
  NodalValues found{.as_elements = spec.meaning.values == ValueKind::elements};
  if (finest.mesh) {
    const std::size_t degree = finest.mesh->element(0).shape->degree;
    found.degree = degree;
    found.best_order = static_cast<double>(norm == "h1" ? degree : degree + 1);
  }
  found.interpolant_order = [exam, last, norm] {
    const auto error = [&](std::size_t level) {
      const Run& run = *exam.sequence.errors[level];
      const auto elements =
          may_be_mistaken(exam) ? taken_as(ValueKind::elements, exam, run) : std::nullopt;
      if (!elements) return not_measured;
      return in_norm(element_error(*elements, run.part(run.values, exam.unknown),
                                   exam.spec.exact[exam.unknown], final_time(exam.spec.problem),
                                   exam.spec.measure, region_of(exam.spec, run, exam.unknown))
                         .norms,
                     norm);
    };
    return std::log(error(last) / error(last - 1)) /
           std::log(exam.sequence.spacing(last) / exam.sequence.spacing(last - 1));
  };
  return found;
}

}  // namespace fdverify
