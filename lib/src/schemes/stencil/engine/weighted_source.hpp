#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/norms.hpp"
#include "schemes/stencil/engine/recurrence.hpp"

namespace fdverify::classical {

/// A source with its weights, ready to be added at each step. Weights that reach past a wall take
/// the source's own formula there.
class WeightedSource {
 public:
  /// With fixed weights, a source g(x)*q(t) adds shape*amplitude(step), and g is sampled once.
  struct Part {
    kernels::AlignedVector shape{};
    std::size_t product = 0;
    std::vector<std::pair<double, double>> times{};  ///< each with its factor
  };

  WeightedSource(const Forcing& forcing, const Mesh& mesh, bool fixed_weights);

  /// Whether the parts make up the whole source.
  [[nodiscard]] bool is_separable() const { return samples_.empty(); }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  double amplitude(const Part& part, std::size_t step);

  /// Adds the source of the step from `step`, with the present values of the weights.
  void add(std::size_t step, const std::vector<Weight>& weights, std::span<double> out);

 private:
  /// The function at one time, kept in case the next step wants it too.
  struct SourceLevel {
    double time = 0;  ///< in steps after level n
    std::optional<double> t{};
    std::vector<double> values{};
  };

  void add_part(std::size_t product, double time, kernels::AlignedVector shape);
  void add_weighted(const std::vector<Weight>& weights, double time, std::span<const double> padded,
                    std::span<double> out) const;

  Clock clock_;
  std::size_t reach_;
  Points points_;
  GridFunction function_;
  std::vector<TimeTable> amplitudes_;  // of each product
  std::vector<Part> parts_;
  std::vector<SourceLevel> samples_;
};

}  // namespace fdverify::classical
