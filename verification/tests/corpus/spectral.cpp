// Fourier collocation, whose error in space falls faster than any power and leaves that in time.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// u_t + u*u_x = 0.05*u_xx + f by a differentiation matrix and RK4. Each default is right.
struct Fourier {
  double period = 2 * pi;  ///< as the wavenumbers take it
  bool endpoint = false;   ///< the n points run to 2*pi inclusive
  bool source_frozen = false;
  bool heun = false;
  double viscosity = 0.05;
  int extra_steps = 0;
};

/// The derivative of the trigonometric interpolant, less the mode of two cells.
class FourierDerivative {
 public:
  FourierDerivative(int n, double period) : row_(positions(0, 2 * pi, n, n)) {
    row_ = sampled(row_, [&](double angle) {
      double sum = 0;
      for (int k = 1; 2 * k < n; ++k) sum += k * std::sin(k * angle);
      return 4 * pi * sum / (n * period);
    });
  }
  Values operator()(const Values& u) const {
    const std::size_t n = u.size();
    Values slope(n);
    for (std::size_t d = 1; d < n; ++d) {
      for (std::size_t j = 0; j < n; ++j) slope[j] += row_[d] * u[j + d < n ? j + d : j + d - n];
    }
    return slope;
  }

 private:
  Values row_;
};

double fourier_source(double phase) {
  const double u = std::exp(std::sin(phase));
  const double cosine = std::cos(phase);
  return (u - 1) * u * cosine - 0.05 * u * (cosine * cosine - std::sin(phase));
}

Specimen fourier(const std::string& name, const Fourier& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 2 * pi, request.n - (s.endpoint ? 1 : 0), request.n);
    const FourierDerivative derivative(request.n, s.period);
    const double dt = request.end / request.steps;
    Values u = sampled(x, [](double at) { return std::exp(std::sin(at)); });
    for (int step = 0; step < request.steps + s.extra_steps; ++step) {
      const auto rate = [&](const Values& v, double t) {
        const double when = s.source_frozen ? step * dt : t;
        const Values slope = derivative(v);
        Values r = sampled(x, [&](double at) { return fourier_source(at - when); });
        for (std::size_t j = 0; j < v.size(); ++j) r[j] -= v[j] * slope[j];
        return plus(r, s.viscosity, derivative(slope));
      };
      u = s.heun ? heun_step(rate, u, step * dt, dt) : rk4_step(rate, u, step * dt, dt);
    }
    return Output{{x}, u};
  };
  return {"spectral: " + name,
          "equation = 'u_t + u*u_x = 0.05*u_xx'\nx = [0, '2*pi']\nt = [0, 1]\n"
          "exact = 'exp(sin(x - t))'\nboundary = 'periodic'",
          code,
          {8, 16, 32, 64},
          "0.1*h",
          "order_at_least = 4",
          cause};
}

}  // namespace

std::vector<Specimen> spectral_specimens() {
  return {
      fourier("grid includes the end of the period", {.endpoint = true}, "space"),
      fourier("period typed as 6.283", {.period = 6.283}, "inconsistent"),
      fourier("source frozen over a step", {.source_frozen = true}, "time"),
      fourier("Heun's method left in", {.heun = true}, "time"),
      fourier("one step too many", {.extra_steps = 1}, "final-time"),
      with(fourier("viscosity of another run", {.viscosity = 0.04}, "inconsistent"),
           &Specimen::digits, 6),

      fourier("at least fourth order", {}),
      ladder(expecting(fourier("odd sizes, the order of RK4", {}), "order = 4"), {25, 35, 49, 69}),
      ladder(with(fourier("a small fixed step", {}), &Specimen::dt, "0.002"), {8, 12, 16, 20}),
      ladder(with(fourier("six digits", {}), &Specimen::digits, 6), {6, 8, 10, 12, 16}),
  };
}

}  // namespace fdverify::corpus
