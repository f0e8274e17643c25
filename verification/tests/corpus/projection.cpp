// Incompressible flow by a projection method: Taylor-Green vortices that drift with a stream.
#include "numerics.hpp"

namespace fdverify::corpus {
namespace {

/// Central differences on one periodic grid, and Heun's method. Each default is right.
struct Projection {
  double viscosity = 0.05;
  double upwind = 0;     ///< 1 for upwind differences in the advection
  bool compact = false;  ///< the five-point Laplacian, which projects only approximately
  bool euler = false;
  bool predictor_projected = true;
  bool stale_pressure = false;  ///< that of the start of the last step is written
};

/// Fields are n by n, and a velocity is u followed by v.
class PeriodicFlow {
 public:
  PeriodicFlow(const Projection& s, const Values& x)
      : s_(s), n_(x.size()), h_(x[1]), hartley_(n_ * n_) {
    for (std::size_t k = 0; k < n_ * n_; ++k) {
      const double angle = x[k / n_ * (k % n_) % n_];
      hartley_[k] = (std::cos(angle) + std::sin(angle)) / std::sqrt(static_cast<double>(n_));
    }
    symbol_ = sampled(x, [&](double angle) {
      return std::pow((s.compact ? 2 * std::sin(angle / 2) : std::sin(angle)) / h_, 2);
    });
  }

  /// Advection and viscosity.
  [[nodiscard]] Values rate(const Values& w) const {
    Values r(w.size());
    for (std::size_t k = 0; k < n_ * n_; ++k) {
      for (std::size_t d = 0; d < 2; ++d) {
        const auto [behind, ahead] = neighbours(k, d);
        const double speed = w[d * n_ * n_ + k];
        const double nu = s_.viscosity + s_.upwind * std::abs(speed) * h_ / 2;
        for (const std::size_t c : {std::size_t{0}, n_ * n_}) {
          r[c + k] += nu * (w[c + behind] - 2 * w[c + k] + w[c + ahead]) / (h_ * h_) -
                      speed * (w[c + ahead] - w[c + behind]) / (2 * h_);
        }
      }
    }
    return r;
  }

  /// The p of mean zero whose Laplacian is the divergence of w.
  [[nodiscard]] Values potential(const Values& w) const {
    constexpr double null_mode = 1e-9;  // any other eigenvalue is of order 1 or more
    Values p(n_ * n_);
    for (std::size_t k = 0; k < p.size(); ++k) {
      for (std::size_t d = 0; d < 2; ++d) {
        const auto [behind, ahead] = neighbours(k, d);
        p[k] += (w[d * p.size() + ahead] - w[d * p.size() + behind]) / (2 * h_);
      }
    }
    p = transformed(transformed(p));
    for (std::size_t k = 0; k < p.size(); ++k) {
      const double eigenvalue = symbol_[k % n_] + symbol_[k / n_];
      p[k] *= eigenvalue > null_mode ? -1 / eigenvalue : 0;
    }
    return transformed(transformed(p));
  }

  [[nodiscard]] Values projected(Values w) const {
    const Values p = potential(w);
    for (std::size_t k = 0; k < p.size(); ++k) {
      for (std::size_t d = 0; d < 2; ++d) {
        const auto [behind, ahead] = neighbours(k, d);
        w[d * p.size() + k] -= (p[ahead] - p[behind]) / (2 * h_);
      }
    }
    return w;
  }

 private:
  [[nodiscard]] std::array<std::size_t, 2> neighbours(std::size_t k, std::size_t axis) const {
    const std::size_t stride = axis == 0 ? 1 : n_;
    const std::size_t index = axis == 0 ? k % n_ : k / n_;
    return {index > 0 ? k - stride : k + (n_ - 1) * stride,
            index + 1 < n_ ? k + stride : k - (n_ - 1) * stride};
  }

  /// The Hartley transform of each row, transposed. It is its own inverse.
  [[nodiscard]] Values transformed(const Values& field) const {
    Values out(field.size());
    for (std::size_t k = 0; k < n_; ++k) {
      for (std::size_t i = 0; i < n_; ++i) {
        const double factor = hartley_[k * n_ + i];
        for (std::size_t j = 0; j < n_; ++j) out[k * n_ + j] += factor * field[j * n_ + i];
      }
    }
    return out;
  }

  Projection s_;
  std::size_t n_;
  double h_;
  Values hartley_;
  Values symbol_;
};

Specimen projection(const std::string& name, const Projection& s, const std::string& cause = "") {
  const Code code = [s](Request request) {
    const Values x = positions(0, 2 * pi, request.n, request.n);
    const std::size_t n = x.size();
    const PeriodicFlow flow(s, x);
    const double dt = request.end / request.steps;
    Values w(2 * n * n);
    for (std::size_t k = 0; k < n * n; ++k) {
      w[k] = 1 - std::cos(x[k % n]) * std::sin(x[k / n]);
      w[n * n + k] = 0.5 + std::sin(x[k % n]) * std::cos(x[k / n]);
    }
    Values first;
    for (int step = 0; step < request.steps; ++step) {
      first = flow.rate(w);
      Values guess = plus(w, dt, first);
      if (s.predictor_projected) guess = flow.projected(guess);
      w = s.euler ? guess : flow.projected(plus(plus(w, dt / 2, first), dt / 2, flow.rate(guess)));
    }
    const Values p = flow.potential(s.stale_pressure ? first : flow.rate(w));
    w.insert(w.end(), p.begin(), p.end());
    return Output{{x, x}, w};
  };
  return {"projection: " + name,
          "equation = ['u_t + u*u_x + v*u_y + p_x = 0.05*(u_xx + u_yy)', "
          "'v_t + u*v_x + v*v_y + p_y = 0.05*(v_xx + v_yy)', 'u_x + v_y = 0']\n"
          "unknowns = ['u', 'v', 'p']\nx = [0, '2*pi']\ny = [0, '2*pi']\nt = [0, 0.5]\n"
          "exact = { u = '1 - cos(x - t)*sin(y - t/2)*exp(-0.1*t)', "
          "v = '0.5 + sin(x - t)*cos(y - t/2)*exp(-0.1*t)', "
          "p = '-(cos(2*x - 2*t) + cos(2*y - t))*exp(-0.2*t)/4' }\nboundary = 'periodic'",
          code,
          {12, 16, 24, 32, 48},
          "0.15*h",
          "order = 2",
          cause};
}

}  // namespace

std::vector<Specimen> projection_specimens() {
  const char* const velocity = "order = 2\nunknowns = ['u', 'v']";
  return {
      expecting(projection("predictor not projected", {.predictor_projected = false}, "time"),
                velocity),
      expecting(projection("forward Euler", {.euler = true}, "time"), velocity),
      projection("upwind advection", {.upwind = 1}, "space"),
      projection("pressure of the step before", {.stale_pressure = true}, "time"),
      with(projection("viscosity doubled", {.viscosity = 0.1}, "inconsistent"), &Specimen::digits,
           6),

      projection("velocity and pressure", {}),
      expecting(with(projection("six digits", {}), &Specimen::digits, 6), velocity),
      ladder(expecting(projection("approximate, odd sizes", {.compact = true}), velocity),
             {15, 21, 31, 45}),
  };
}

}  // namespace fdverify::corpus
