// factor*dx(f), in conservation form in every space.
#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "kernels/combine.hpp"
#include "schemes/lines/space/riemann.hpp"
#include "schemes/lines/space/term.hpp"

namespace fdverify::lines {
namespace {

Expr by_unknown(const Expr& flux, const std::string& unknown) {
  return simplify(partial_derivative(flux, make_unknown(unknown)));
}

/// Formulas that branch have a constant derivative between their jumps, so only arithmetic counts.
bool is_linear_in_state(const Expr& e, const std::string& unknown) {
  const auto calls = [](const Expr& node) {
    return node->function != nullptr && node->has_unknown;
  };
  return std::ranges::none_of(post_order({e}), calls) && !by_unknown(e, unknown)->has_unknown;
}

/// upwind-1 and muscl: a Riemann flux between the states on the two sides of each face.
class StateFlux final : public LineTerm {
 public:
  StateFlux(const FluxTerm& term, std::size_t unknown, const Setting& setting)
      : LineTerm(setting, unknown, term.factor),
        speed_(setting.nodal(by_unknown(term.flux, setting.unknowns[unknown]))),
        riemann_(setting.options.at("flux") == "godunov" ? RiemannFlux::Kind::godunov
                                                         : RiemannFlux::Kind::rusanov,
                 term.flux, setting.unknowns[unknown], faces_) {}

 private:
  void apply(const LineState& state, std::span<double> out) override {
    const auto u = padded_(state.unknown(unknown_), advected_ends(speed_, state));
    kernels::scaled_differences(-1 / axis_.h, riemann_(state.stage.t, states_(u)), out);
  }

  LineFunction speed_;
  Padded padded_{axis_, first_derivative_closure(setting_.space)};
  std::vector<double> faces_ = axis_.faces();
  FaceStates states_{setting_.space, setting_.options, axis_};
  RiemannFlux riemann_;
};

/// The other spaces difference the values of f at the nodes. For the upwind ones, with every speed
/// f' between lo <= 0 and hi >= 0, f is first split into the parts that travel each way,
///
///     hi*(f - lo*u)/(hi - lo)   and   lo*(hi*u - f)/(hi - lo).
///
/// This is the Lax-Friedrichs splitting if lo = -hi, and no splitting if the flow has one
/// direction.
class NodeFlux final : public LineTerm {
 public:
  NodeFlux(const FluxTerm& term, std::size_t unknown, const Setting& setting)
      : LineTerm(setting, unknown, term.factor),
        coupled_(holds_other_unknown(term.flux, setting.unknowns, unknown)),
        flux_(setting.nodal(term.flux)),
        flux_by_x_(setting.nodal(partial_derivative(term.flux, variable("x")))),
        flux_by_u_(setting.nodal(by_unknown(term.flux, setting.unknowns[unknown]))),
        speed_(setting.nodal(term.factor * by_unknown(term.flux, setting.unknowns[unknown]))) {
    if (is_centred(setting.space)) return;
    const std::string& name = setting.unknowns[unknown];
    const Expr speed = by_unknown(term.flux, name);
    speed_of_state_ = program_in(speed, {name});
    speed_holds_x_ = depends_on(speed, "x");
    speed_is_linear_ = !speed_holds_x_ && is_linear_in_state(speed, name);
    rightward_.resize(split_block + 2 * ghost_count);
    leftward_.resize(rightward_.size());
  }

 private:
  void apply(const LineState& state, std::span<double> out) override {
    const Continuations ends = coupled_ ? Continuations{} : advected_ends(speed_, state);
    const auto f = padded_f_(flux_(state.stage.t, state.u), for_flux(ends, state));
    if (speed_of_state_ && !state.stage.probing) bound_speeds(state);
    const double scale = -1 / axis_.h;
    if (lo_ == 0) {
      difference_.apply(scale, f, {}, out);
    } else if (hi_ == 0) {
      difference_.apply(scale, {}, f, out);
    } else {
      difference_split(scale, f, padded_u_(state.unknown(unknown_), ends), out);
    }
  }

  /// Nodes at a time, so that the two parts never leave the first-level cache.
  static constexpr std::size_t split_block = 504;

  void difference_split(double scale, std::span<const double> f, std::span<const double> u,
                        std::span<double> out) {
    const double share = hi_ / (hi_ - lo_);
    for (std::size_t first = 0; first < out.size(); first += split_block) {
      const std::size_t count = std::min(split_block, out.size() - first);
      const auto rightward = std::span(rightward_).first(count + 2 * ghost_count);
      const auto leftward = std::span(leftward_).first(rightward.size());
      kernels::combine({{share, f.subspan(first)}, {-share * lo_, u.subspan(first)}}, rightward);
      kernels::combine({{1 - share, f.subspan(first)}, {share * lo_, u.subspan(first)}}, leftward);
      difference_.apply(scale, rightward, leftward, out.subspan(first, count));
    }
  }

  /// The slopes of f, from those of u.
  Continuations for_flux(Continuations ends, const LineState& state) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (ends[side].kind != Continuation::Kind::sloped) continue;
      const std::size_t node = axis_.end_node(side);
      ends[side].slope = flux_by_x_.at(node, state.stage.t, state.u) +
                         flux_by_u_.at(node, state.stage.t, state.u) * ends[side].slope;
    }
    return ends;
  }

  /// Over the nodes, and over the states between the extremes, which a jump may skip.
  void bound_speeds(const LineState& state) {
    constexpr std::size_t samples = 65;
    const auto u = state.unknown(unknown_);
    const auto [least, greatest] = kernels::range_of(u);
    const bool locate = speed_holds_x_ && !std::isnan(greatest);
    const auto top =
        locate ? static_cast<std::size_t>(std::ranges::find(u, greatest) - u.begin()) : 0;
    std::array<double, samples> states{};
    std::array<double, samples> speeds{};
    for (std::size_t k = 0; k < samples; ++k) {
      states[k] = std::lerp(least, greatest, static_cast<double>(k) / (samples - 1));
    }
    speed_of_state_->evaluate({{&axis_.nodes[top], 1}, {&state.stage.t, 1}, states}, speeds);
    const auto between = kernels::range_of(speeds);
    const auto at_nodes =
        speed_is_linear_ ? between : kernels::range_of(flux_by_u_(state.stage.t, state.u));
    lo_ = std::min({0.0, at_nodes.least, between.least});
    hi_ = std::max({0.0, at_nodes.greatest, between.greatest});
  }

  bool coupled_;
  LineFunction flux_;
  LineFunction flux_by_x_;
  LineFunction flux_by_u_;
  LineFunction speed_;
  std::optional<Program> speed_of_state_;  // if the flux is to be split
  bool speed_holds_x_ = false;
  bool speed_is_linear_ = false;  // in u alone, so that it is extreme where u is
  Padded padded_f_{axis_, first_derivative_closure(setting_.space)};
  Padded padded_u_ = padded_f_;
  FirstDifference difference_{setting_.space, setting_.options, axis_};
  double lo_ = 0;
  double hi_ = 0;
  kernels::AlignedVector rightward_;
  kernels::AlignedVector leftward_;
};

/// The same term with no negative factor, so that f' alone says which way it travels.
FluxTerm with_positive_factor(const FluxTerm& term, const Setting& setting) {
  LineFunction factor = setting.nodal(term.factor);
  const auto [least, greatest] = std::ranges::minmax(factor(0));
  if (least < 0 && greatest > 0) {
    throw InputError(setting.space.name + " cannot tell which way dx(" + to_string(term.flux) +
                         ") travels, because its factor " + to_string(term.factor) +
                         " changes sign; use a central space, or write the term out",
                     {.key = "method.space"});
  }
  return least < 0 ? FluxTerm{-term.factor, -term.flux} : term;
}

}  // namespace

std::unique_ptr<LineTerm> discretise(const FluxTerm& term, std::size_t unknown,
                                     const Setting& setting) {
  if (is_centred(setting.space)) return std::make_unique<NodeFlux>(term, unknown, setting);
  const FluxTerm directed = with_positive_factor(term, setting);
  if (setting.space.order <= 2) return std::make_unique<StateFlux>(directed, unknown, setting);
  return std::make_unique<NodeFlux>(directed, unknown, setting);
}

}  // namespace fdverify::lines
