#include "schemes/lines/space/riemann.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"

namespace fdverify::lines {
namespace {

/// f' is sampled this many times over the range of the solution. So a smooth region costs nothing
/// more, and only a wiggle of f that is narrower than one piece can be missed.
constexpr int pieces_of_range = 64;

double piece_length(std::span<const double> u) {
  constexpr double least_range = 1e-6;  // of the solution's size: noise is not worth dividing
  const auto [least, greatest] = std::ranges::minmax(u);
  return std::max(greatest - least, least_range * max_abs(u)) / pieces_of_range;
}

}  // namespace

RiemannFlux::RiemannFlux(Kind kind, const Expr& flux, const std::string& unknown,
                         std::span<const double> x)
    : kind_(kind),
      x_(x),
      speed_expression_(simplify(partial_derivative(flux, make_unknown(unknown)))),
      flux_(program_in(flux, {unknown})),
      speed_(program_in(speed_expression_, {unknown})),
      work_(4 * x.size()),
      fluxes_(x.size()) {}

double RiemannFlux::sonic_state(const RiemannProblem& jump, double from, double to,
                                bool rising_at_from) {
  const auto side = [&](double u) {
    if (u == from || u == to) return u == from ? -1.0 : 1.0;
    return (speed_({jump.x, jump.t, u}) > 0) == rising_at_from ? -1.0 : 1.0;
  };
  if (!(std::abs(to - from) > 0)) return (from + to) / 2;  // Boost would throw at a NaN
  std::uintmax_t evaluations = 53;  // to round-off, since f may have a corner there
  const auto [lo, hi] = boost::math::tools::bisect(
      side, std::min(from, to), std::max(from, to), [](double, double) { return false; },
      evaluations);
  return (lo + hi) / 2;
}

double RiemannFlux::godunov(const RiemannProblem& jump) {
  const auto extreme = [&](double p, double q) { return (jump.l < jump.r) == (q < p) ? q : p; };
  double flux = extreme(jump.f_l, jump.f_r);
  double from = jump.l;
  bool rising = jump.speed_l > 0;
  for (int piece = 1; piece <= jump.pieces; ++piece) {
    const bool last = piece == jump.pieces;
    const double to = last ? jump.r : jump.l + (jump.r - jump.l) * piece / jump.pieces;
    if (((last ? jump.speed_r : speed_({jump.x, jump.t, to})) > 0) != rising) {
      flux = extreme(flux, flux_({jump.x, jump.t, sonic_state(jump, from, to, rising)}));
      rising = !rising;
    }
    from = to;
  }
  return std::isnan(jump.f_r) ? jump.f_r : flux;
}

double RiemannFlux::rusanov(const RiemannProblem& jump) {
  double fastest = std::max(std::abs(jump.speed_l), std::abs(jump.speed_r));
  for (int piece = 1; piece < jump.pieces; ++piece) {
    const double u = jump.l + (jump.r - jump.l) * piece / jump.pieces;
    fastest = std::max(fastest, std::abs(speed_({jump.x, jump.t, u})));
  }
  return (jump.f_l + jump.f_r - fastest * (jump.r - jump.l)) / 2;
}

std::span<const double> RiemannFlux::operator()(double t, const FaceStates::Pair& states) {
  const std::size_t n = x_.size();
  const auto evaluate = [&](Program& program, std::span<const double> u, std::size_t slot) {
    const auto out = std::span(work_).subspan(slot * n, n);
    program.evaluate({x_, {&t, 1}, u}, out);
    return out;
  };
  const auto f_l = evaluate(flux_, states.left, 0);
  const auto f_r = evaluate(flux_, states.right, 1);
  const auto speed_l = evaluate(speed_, states.left, 2);
  const auto speed_r = evaluate(speed_, states.right, 3);
  const double piece = speed_expression_->has_unknown ? piece_length(states.left) : HUGE_VAL;

  for (std::size_t j = 0; j < n; ++j) {
    const double l = states.left[j];
    const double r = states.right[j];
    RiemannProblem jump{x_[j], t, l, r, f_l[j], f_r[j], speed_l[j], speed_r[j], 1};
    if (std::abs(r - l) > piece) {
      jump.pieces = 1 + static_cast<int>(std::fmin(std::abs(r - l) / piece, pieces_of_range));
    }
    fluxes_[j] = kind_ == Kind::godunov ? godunov(jump) : rusanov(jump);
  }
  return fluxes_;
}

}  // namespace fdverify::lines
