// What `classify` and `stencil` print.
#include <fmt/core.h>

#include <cmath>

#include "fdverify/internal/text.hpp"
#include "present/analysis/present.hpp"
#include "table.hpp"

namespace fdverify::analysis {
namespace {

std::string values_text(const Values& values) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : values) parts.push_back(fmt::format("{} = {:.9g}", name, value));
  return join(parts);
}

std::string between_text(const std::string& name, double from, double to) {
  if (std::isinf(to)) return fmt::format("{} > {:.9g}", name, from);
  if (std::isinf(from)) return fmt::format("{} < {:.9g}", name, to);
  return fmt::format("{:.9g} < {} < {:.9g}", from, name, to);
}

std::string interval_text(const TypeInterval& interval) {
  return fmt::format("  {} for {}{}\n", to_string(interval.type),
                     between_text(interval.name, interval.from, interval.to),
                     interval.held.empty() ? "" : ", with " + values_text(interval.held));
}

std::string speed_text(Complex speed) {
  if (std::isinf(speed.real())) return "infinite";
  if (speed.imag() == 0) return fmt::format("{:.9g}", speed.real());
  if (speed.real() == 0) return fmt::format("{:.9g}i", speed.imag());
  return fmt::format("{:.9g}{:+.9g}i", speed.real(), speed.imag());
}

}  // namespace

std::string as_text(const Classification& classification) {
  std::string text = to_string(classification.type) + "\n";
  for (const TypeInterval& interval : classification.intervals) text += interval_text(interval);
  for (const auto& [name, range] : classification.resolved) {
    text += fmt::format(
        "  examined only for {}: the coefficients vary too much beyond; --at gives the type at a "
        "point\n",
        between_text(name, range.lo, range.hi));
  }
  if (!classification.discriminant.empty()) {
    text += fmt::format("  discriminant B^2 - 4*A*C: {}\n", classification.discriminant);
  }
  const PointType& at = classification.at_point;
  if (at.type == EquationType::undefined) return text;
  if (!classification.point.empty()) {
    text += fmt::format("at {}: {}\n", values_text(classification.point), to_string(at.type));
  }
  std::vector<std::string> parts;
  parts.reserve(at.eigenvalues.size());
  for (const double value : at.eigenvalues) parts.push_back(fmt::format("{:.9g}", value));
  if (!parts.empty()) text += fmt::format("  eigenvalues of the principal part: {}\n", join(parts));
  for (std::size_t k = 0; k < at.speeds.size(); ++k) {
    parts.clear();
    for (const Complex& speed : at.speeds[k]) parts.push_back(speed_text(speed));
    if (parts.empty()) continue;
    text += fmt::format("  characteristic speeds d{}/d{}: {}\n", classification.variables[k + 1],
                        classification.variables[0], join(parts));
  }
  return text;
}

std::string as_text(const ExactStencil& stencil) {
  reports::Table table{.columns = {"point", "weight"}};
  for (std::size_t k = 0; k < stencil.weights.size(); ++k) {
    table.rows.push_back({{join(stencil.points[k]), true}, {stencil.weights[k], true}});
  }
  const int power = stencil.divisor_power;
  const std::string divisor = power == 0   ? ""
                              : power == 1 ? ", over h"
                                           : fmt::format(", over h^{}", power);
  const std::string error =
      stencil.order ? fmt::format("Order {}. The difference is {} + ...", *stencil.order,
                                  sum_text({stencil.derivative, operator_text(stencil.error)}))
                    : "It is exact.";
  return fmt::format("{} at 0 is the sum of weight*u(point*h){}:\n{}{}\n", stencil.derivative,
                     divisor, to_text(table), error);
}

}  // namespace fdverify::analysis
