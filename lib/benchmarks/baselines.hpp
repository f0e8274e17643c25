#pragma once

// What a careful programmer would write without fdverify.

#include <chrono>
#include <cstddef>
#include <vector>

#pragma GCC visibility push(default)
namespace baselines {

struct Timed {
  double seconds = 0;
  std::vector<double> answer{};
};

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// These three hold the end values.
Timed heat_ftcs(std::vector<double> u, double r, std::size_t steps);
Timed burgers_upwind(std::vector<double> u, double lambda, std::size_t steps);
Timed burgers_lax_wendroff(std::vector<double> u, double lambda, std::size_t steps);

/// Applies the inverse of the symmetric tridiagonal matrix that many times. Factoring is not timed.
Timed dpttrs(std::vector<double> diagonal, std::vector<double> beside, std::vector<double> x,
             std::size_t solves);

/// The five-point solution on the unit square whose exact one is exp(x)*sin(pi*y) + sin(2*x*y).
Timed poisson_ldlt(std::size_t n);

/// That many independent multiply-adds in the widest registers: the peak of one core.
Timed multiply_adds(std::size_t count);

}  // namespace baselines
#pragma GCC visibility pop
