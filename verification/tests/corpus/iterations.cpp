// An implicit step that is solved by iteration.
#include <algorithm>

#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t = 0.1*u_xx by Crank-Nicolson between cold walls. Each default is right.
struct Iterated {
  bool gradients = false;      ///< conjugate gradients, or else Gauss-Seidel
  double tolerance = 1e-11;    ///< on the relative residual, or on the largest change in a sweep
  double tolerance_order = 0;  ///< the tolerance is multiplied by this power of h
  int most_sweeps = 10000;
  bool signed_change = false;  ///< the change is tested without its absolute value
};

Values seidel(const Iterated& s, double r, const Values& right, Values u, double tolerance) {
  for (int sweep = 0; sweep < s.most_sweeps; ++sweep) {
    double largest = 0;
    for (std::size_t j = 1; j + 1 < u.size(); ++j) {
      const double change = (right[j] + r * (u[j - 1] + u[j + 1])) / (1 + 2 * r) - u[j];
      u[j] += change;
      largest = std::max(largest, s.signed_change ? change : std::abs(change));
    }
    if (largest < tolerance) break;
  }
  return u;
}

Specimen iterated(const std::string& name, const Iterated& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 1, request.n, request.n + 1);
    const double r = 0.05 * request.end / request.steps * request.n * request.n;
    const double tolerance = s.tolerance * std::pow(request.n, -s.tolerance_order);
    Bands bend(x.size());
    for (std::size_t j = 1; j + 1 < x.size(); ++j) bend.set(j, r, -2 * r, r);
    const auto matrix = [&](const Values& v) { return plus(v, -1, bend.times(v)); };
    Values u =
        sampled(x, [](double at) { return std::sin(pi * at) + 0.1 * std::sin(2 * pi * at); });
    for (int step = 0; step < request.steps; ++step) {
      const Values right = plus(u, 1, bend.times(u));
      u = s.gradients ? conjugate_gradients(matrix, right, u, tolerance)
                      : seidel(s, r, right, u, tolerance);
    }
    return Output{{x}, u};
  };
  return {"iteration: " + name,
          "equation = 'u_t = 0.1*u_xx'\nx = [0, 1]\nt = [0, 0.5]\nexact = "
          "'sin(pi*x)*exp(-0.1*pi^2*t) + 0.1*sin(2*pi*x)*exp(-0.4*pi^2*t)'\nboundary = 'dirichlet'",
          code,
          {10, 20, 40, 80, 160},
          "0.5*h",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> iteration_specimens() {
  return {
      iterated("tolerance 1e-4", {.tolerance = 1e-4}, "inconsistent"),
      iterated("tolerance 1e-6", {.tolerance = 1e-6}, "inconsistent"),
      iterated("tolerance 1e-7", {.tolerance = 1e-7}, "inconsistent"),
      iterated("twenty sweeps", {.most_sweeps = 20}, "inconsistent"),
      iterated("change without its absolute value", {.signed_change = true}, "inconsistent"),
      iterated("gradients to 1e-3", {.gradients = true, .tolerance = 1e-3}, "inconsistent"),

      iterated("a tight tolerance", {}),
      iterated("a tolerance that falls with h", {.tolerance = 0.1, .tolerance_order = 4}),
      iterated("gradients to 1e-10", {.gradients = true, .tolerance = 1e-10}),
  };
}

}  // namespace fdverify::corpus
