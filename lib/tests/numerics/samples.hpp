#pragma once

#include <hwy/targets.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <functional>
#include <random>
#include <span>
#include <vector>

namespace samples {

using Values = std::vector<double>;

inline Values random(std::size_t size, unsigned seed, double lo = -1, double hi = 1) {
  std::mt19937_64 engine(seed);
  std::uniform_real_distribution<double> uniform(lo, hi);
  Values values(size);
  for (double& value : values) value = uniform(engine);
  return values;
}

/// The largest difference, or NaN if there is one.
inline double distance(std::span<const double> a, std::span<const double> b) {
  BOOST_TEST_REQUIRE(a.size() == b.size());
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(a[i] - b[i]);
    if (std::isnan(difference)) return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

/// Runs the checks once for each instruction set that this machine has.
inline void on_every_target(const std::function<void()>& checks) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  } const restore;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    BOOST_TEST_CONTEXT(hwy::TargetName(target)) { checks(); }
  }
}

/// Either side of every vector width and unrolled block.
inline const std::vector<std::size_t> awkward_sizes{1,  2,  3,  4,  5,  7,  8,  9,  15,  16,  17,
                                                    24, 31, 32, 33, 47, 63, 64, 65, 127, 129, 1001};

}  // namespace samples
