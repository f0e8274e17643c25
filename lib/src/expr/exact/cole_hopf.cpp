// Burgers' equation u_t + u*u_x = mu*u_xx from -sin(pi*x). By the Cole-Hopf transformation,
//   u = -2*mu*dx(log(phi)),  phi = integral of exp(-cos(pi*(x - s))/(2*pi*mu) - s^2/(4*mu*t)) ds.
// The usual series of Bessel functions cancels away all its digits for small mu. The integrand is
// positive and analytic, so the trapezoid rule loses none and converges geometrically.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "expr/exact/solutions.hpp"
#include "fdverify/error.hpp"

namespace fdverify::exact_solutions {
namespace {

constexpr std::size_t highest_derivative = 8;
constexpr double negligible_exponent = 40;  // exp(-40) is below round-off
constexpr double least_viscosity = 1e-6;    // a point costs 1/sqrt(mu)

// In x.
using TaylorCoefficients = std::array<double, highest_derivative + 2>;

struct ColeHopfNode {
  double exponent = 0;
  double sine = 0;
  double cosine = 0;
};

class ColeHopfIntegral {
 public:
  ColeHopfIntegral(double x, double t, double mu) : x_(x), t_(t), mu_(mu) {
    if (t == 0) return;  // the kernel is a single point
    constexpr double pi = std::numbers::pi;
    // Half the width of the narrowest possible peak, and many nodes to a period of the cosine.
    spacing_ = std::min(std::sqrt(2 * mu / (1 / t + pi)) / 2, 0.05);
    // The cosine gains at most 1/(pi*mu) on the Gaussian in all, and at most s/(2*mu).
    const double tail = 4 * mu * t * negligible_exponent;
    const double reach = std::min(std::sqrt(4 * t / pi + tail), t + std::sqrt(t * t + tail));
    count_ = static_cast<int>(std::ceil(reach / spacing_));
  }

  /// Calls visit(node) from one end of the integral to the other.
  template <class Visit>
  void for_each(Visit visit) const {
    for (int i = -count_; i <= count_; ++i) {
      const double s = i * spacing_;
      const double angle = std::numbers::pi * (x_ - s);
      const double cosine = std::cos(angle);
      const double gaussian = i == 0 ? 0 : s * s / (4 * mu_ * t_);
      visit(
          ColeHopfNode{-cosine / (2 * std::numbers::pi * mu_) - gaussian, std::sin(angle), cosine});
    }
  }

 private:
  double x_;
  double t_;
  double mu_;
  double spacing_ = 0;
  int count_ = 0;
};

struct ColeHopfMean {
  double u = 0;
  double peak = 0;  // the largest exponent, which is taken out of every weight
};

// u is the weighted mean of the initial values.
ColeHopfMean cole_hopf_mean(const ColeHopfIntegral& integral) {
  double peak = std::numeric_limits<double>::lowest();
  double total = 0;
  double sum = 0;
  integral.for_each([&](const ColeHopfNode& node) {
    const double gap = node.exponent - peak;
    if (gap < -negligible_exponent) return;
    const double smaller = std::exp(-std::abs(gap));
    const auto [kept, weight] = gap > 0 ? std::pair(smaller, 1.0) : std::pair(1.0, smaller);
    total = kept * total + weight;
    sum = kept * sum - weight * node.sine;
    peak = std::max(peak, node.exponent);
  });
  return {sum / total, peak};
}

// The series of phi(x + d)*exp(u*d/(2*mu)). Without that factor its terms would cancel in the log.
TaylorCoefficients cole_hopf_series(const ColeHopfIntegral& integral, const ColeHopfMean& mean,
                                    double mu, std::size_t degree) {
  TaylorCoefficients phi{};
  integral.for_each([&](const ColeHopfNode& node) {
    TaylorCoefficients slope{};  // of the exponent, sin(pi*(y + d))/(2*mu)
    double sine = node.sine / (2 * mu);
    double cosine = node.cosine / (2 * mu);
    for (std::size_t m = 0; m < degree; ++m) {
      slope[m] = sine;
      const double factor = std::numbers::pi / static_cast<double>(m + 1);
      sine = factor * std::exchange(cosine, -factor * sine);
    }
    slope[0] += mean.u / (2 * mu);
    TaylorCoefficients term{std::exp(node.exponent - mean.peak)};  // term' = slope*term
    for (std::size_t m = 1; m <= degree; ++m) {
      for (std::size_t i = 0; i < m; ++i) term[m] += slope[i] * term[m - 1 - i];
      term[m] /= static_cast<double>(m);
    }
    for (std::size_t m = 0; m <= degree; ++m) phi[m] += term[m];
  });
  return phi;
}

// The derivative of order args[3] by x.
double cole_hopf(std::span<const double> args) {
  const double x = args[0], t = args[1], mu = args[2];
  if (!(std::isfinite(x) && t >= 0 && mu >= least_viscosity && args[3] >= 0 &&
        args[3] <= highest_derivative)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  if (mu * t * std::numbers::pi * std::numbers::pi > negligible_exponent) return 0;  // decayed
  const auto order = static_cast<std::size_t>(args[3]);
  const ColeHopfIntegral integral(x, t, mu);
  const ColeHopfMean mean = cole_hopf_mean(integral);
  if (order == 0) return mean.u;

  const TaylorCoefficients phi = cole_hopf_series(integral, mean, mu, order + 1);
  TaylorCoefficients ratio{};  // phi'/phi
  double factorial = 1;
  for (std::size_t m = 0; m <= order; ++m) {
    ratio[m] = static_cast<double>(m + 1) * phi[m + 1];
    for (std::size_t i = 0; i < m; ++i) ratio[m] -= ratio[i] * phi[m - i];
    ratio[m] /= phi[0];
    factorial *= std::max(1.0, static_cast<double>(m));
  }
  return -2 * mu * factorial * ratio[order];
}

// Derivatives by t follow from the equation, by Leibniz's rule.
Expr cole_hopf_partial(Args args, std::size_t k) {
  if (k > 1) return 0;  // mu and the order are constants
  const auto derivative = [&](double order) {
    if (order > highest_derivative) {
      throw InputError(fmt::format(
          "burgers_cole_hopf has {} derivatives by x, or half as many by t", highest_derivative));
    }
    return make_call(*find_function("cole_hopf_"), {args[0], args[1], args[2], order});
  };
  const double order = constant_argument(args[3], "cole_hopf_", "order");
  if (k == 0) return derivative(order + 1);
  Expr rate = args[2] * derivative(order + 2);
  double binomial = 1;
  for (int i = 0; i <= order; ++i) {
    rate = rate - binomial * derivative(i) * derivative(order - i + 1);
    binomial = binomial * (order - i) / (i + 1);
  }
  return rate;
}

Expr burgers_cole_hopf(Args args) {
  if (const double mu = constant_argument(args[2], "burgers_cole_hopf", "mu");
      mu < least_viscosity) {
    throw InputError(
        fmt::format("burgers_cole_hopf needs mu >= {}, not {}; without viscosity use burgers_sine",
                    least_viscosity, mu));
  }
  return make_call(*find_function("cole_hopf_"), {args[0], args[1], args[2], 0});
}

}  // namespace

std::vector<Function> cole_hopf_solutions() {
  return {
      {.name = "burgers_cole_hopf",
       .arguments = {"x", "t", "mu"},
       .summary = "u_t + dx(u^2/2) = mu*u_xx from -sin(pi*x), by the Cole-Hopf transformation",
       .expand = burgers_cole_hopf},
      {.name = "cole_hopf_",
       .arguments = {"x", "t", "mu", "order"},
       .summary = "a derivative of burgers_cole_hopf by x",
       .value = cole_hopf,
       .partial = cole_hopf_partial},
  };
}

}  // namespace fdverify::exact_solutions
