#include "specimen.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fdverify/verify.hpp"

namespace fdverify::corpus {
namespace {

class Outsider final : public Solver {
 public:
  explicit Outsider(const Specimen& specimen) : specimen_(specimen) {}

  RunSummary solve(const Problem& problem, const Resolution& resolution,
                   Observer& observer) const override {
    Output output =
        specimen_.code({static_cast<int>(resolution.n), static_cast<int>(resolution.steps),
                        problem.time ? problem.time->hi : 0});
    RunSummary summary{.status = RunStatus::finished};
    if (specimen_.digits > 0) {
      for (double& value : output.values) {
        value = std::strtod(fmt::format("{:.{}g}", value, specimen_.digits).c_str(), nullptr);
      }
      summary.relative_precision = std::pow(10.0, 1 - specimen_.digits);
    }
    if (specimen_.float32) {
      for (double& value : output.values) value = static_cast<float>(value);
    }
    Points points = output.weights.empty() ? Points::tensor(output.axes, problem)
                                           : Points::scattered(output.axes, output.weights);
    if (specimen_.scattered) points = as_cloud(points);
    observer.observe({resolution.steps, problem.time ? problem.time->hi + output.late_by : 0,
                      &points, output.values});
    return summary;
  }

  [[nodiscard]] bool takes_dt() const override { return specimen_.takes_dt; }

 private:
  static Points as_cloud(const Points& grid) {
    Points::Arrays coordinates(grid.dimension());
    std::vector<double> weights;
    for (std::size_t i = 0; i < grid.size(); ++i) {
      for (std::size_t d = 0; d < grid.dimension(); ++d)
        coordinates[d].push_back(grid.coordinate(d, i));
      weights.push_back(grid.weight(i));
    }
    return Points::scattered(coordinates, weights);
  }

  const Specimen& specimen_;
};

}  // namespace

CaseResult study(const Specimen& specimen) {
  std::string refine;
  for (const int n : specimen.n) refine += fmt::format("{}{}", refine.empty() ? "n = [" : ", ", n);
  if (!refine.empty()) refine += "]\n";
  if (!specimen.dt.empty()) refine += fmt::format("dt = \"{}\"\n", specimen.dt);
  CaseResult result = verify(fmt::format("[problem]\n{}\n[refine]\n{}[expect]\n{}\n",
                                         specimen.problem, refine, specimen.expect),
                             Outsider(specimen));
  result.name = specimen.name;
  return result;
}

std::vector<double> positions(double lo, double hi, int n, int count, double offset) {
  std::vector<double> x;
  x.reserve(static_cast<std::size_t>(count));
  for (int j = 0; j < count; ++j) x.push_back((lo * (n - j - offset) + hi * (j + offset)) / n);
  return x;
}

}  // namespace fdverify::corpus
