#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "model/case.hpp"
#include "run/conservation.hpp"

namespace fdverify {

struct Extreme {
  double value = 0;
  double t = 0;
};

/// What was seen of the bounds, the total variation and the conserved integrals in one run.
struct MonitoredProperties {
  std::size_t stride = 1;  ///< steps between looks; 0 if the solver delivers only the last frame
  Extreme lowest{std::numeric_limits<double>::infinity()};
  Extreme highest{-std::numeric_limits<double>::infinity()};
  std::optional<Extreme> variation_gain{};    ///< over its least value so far; absent if unmeasured
  std::vector<ConservationError> balances{};  ///< for each density
};

/// Follows the properties that the case expects through the frames of one run.
class PropertyMonitor {
 public:
  PropertyMonitor(const Case& spec, const Layout& layout);
  [[nodiscard]] static bool is_needed(const Case& spec);

  void observe(const Frame& frame);
  [[nodiscard]] MonitoredProperties result() const;

 private:
  void follow(const Frame& frame);

  const Case& spec_;
  const Layout& layout_;
  MonitoredProperties watched_;
  std::vector<double> least_variation_;
  std::vector<ConservationMonitor> integrals_;
};

}  // namespace fdverify
