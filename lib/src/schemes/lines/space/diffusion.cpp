// factor*dx(k*u_x), conservative at every order.
#include "kernels/combine.hpp"
#include "schemes/lines/space/term.hpp"

namespace fdverify::lines {
namespace {

/// Second order on any grid: the flux k*(u[j] - u[j-1])/gap at each face, with k taken there. An
/// end node with a known slope balances half a cell, which is the usual ghost-node closure.
class FaceDiffusion final : public LineTerm {
 public:
  FaceDiffusion(const DiffusionTerm& term, const Setting& setting)
      : LineTerm(setting, term.unknown, term.factor),
        k_at_nodes_(setting.nodal(term.conductivity)),
        k_at_faces_(term.conductivity, setting.unknowns, faces_) {}

 private:
  void apply(const LineState& state, std::span<double> out) override {
    const std::size_t n = axis_.size();
    const auto u = state.unknown(unknown_);
    const auto k = conductivity(state);
    for (std::size_t j = 1; j < n; ++j) flux_[j] = k[j] * (u[j] - u[j - 1]) / gaps_[j];
    if (axis_.periodic) {
      flux_[0] = flux_[n] = k[0] * (u[0] - u[n - 1]) / gaps_[0];
    } else {
      flux_[0] = 2 * wall_flux(state, 0) - flux_[1];
      flux_[n] = 2 * wall_flux(state, 1) - flux_[n - 1];
    }
    kernels::scaled_differences(1 / axis_.h, flux_, out);
  }

  std::span<const double> conductivity(const LineState& state) {
    const std::size_t n = axis_.size();
    for (std::size_t m = 0; m < state.edges.size() && !k_at_faces_.constant(); ++m) {
      const auto u = state.unknown(m);
      const auto means = std::span(means_).subspan(m * (n + 1), n + 1);
      kernels::combine({{0.5, u.first(n - 1)}, {0.5, u.last(n - 1)}}, means.subspan(1, n - 1));
      means[0] = means[n] = (u[0] + u[n - 1]) / 2;
    }
    return k_at_faces_(state.stage.t, means_);
  }

  double wall_flux(const LineState& state, std::size_t side) {
    return k_at_nodes_.at(axis_.end_node(side), state.stage.t, state.u) *
           state.edges[unknown_][side].slope;
  }

  std::vector<double> faces_ = axis_.faces();
  std::vector<double> gaps_ = axis_.face_gaps();
  LineFunction k_at_nodes_;
  LineFunction k_at_faces_;
  std::vector<double> means_ = std::vector<double>(setting_.unknowns.size() * faces_.size());
  std::vector<double> flux_ = std::vector<double>(faces_.size());
};

/// Any order, by (k*u')' = ((k*u)'' + k*u'' - u*k'')/2. With a centred second difference of weights
/// w this is the sum of w[m]*(k[j] + k[j+m])/2*(u[j+m] - u[j]): symmetric, and no wider than w.
class WideDiffusion final : public LineTerm {
 public:
  WideDiffusion(const DiffusionTerm& term, const Setting& setting)
      : LineTerm(setting, term.unknown, term.factor), k_(setting.nodal(term.conductivity)) {}

 private:
  void apply(const LineState& state, std::span<double> out) override {
    Continuations ends;
    for (std::size_t side = 0; side < 2; ++side) {
      const Edge& edge = state.edges[unknown_][side];
      if (edge.kind != BoundaryKind::dirichlet)
        ends[side] = {Continuation::Kind::sloped, edge.slope};
    }
    const auto u = padded_u_(state.unknown(unknown_), ends);
    const double scale = 1 / (axis_.h * axis_.h);
    if (k_.constant() && axis_.uniform) {
      second_.apply(*k_.constant() * scale, u, out);
    } else {
      apply_with_varying_k(scale / 2, u, conductivity(state), out);
    }
  }

  std::span<const double> conductivity(const LineState& state) {
    const auto k = k_(state.stage.t, state.u);
    if (axis_.uniform) return padded_k_(k);
    for (std::size_t j = 0; j < k.size(); ++j) work_[j] = k[j] * axis_.density[j];
    return padded_k_(work_);
  }

  void apply_with_varying_k(double scale, std::span<const double> u, std::span<const double> k,
                            std::span<double> out) {
    for (std::size_t j = 0; j < product_.size(); ++j) product_[j] = k[j] * u[j];
    second_.apply(scale, product_, out);
    second_.apply(scale, u, work_);
    for (std::size_t j = 0; j < out.size(); ++j) out[j] += k[ghost_count + j] * work_[j];
    second_.apply(scale, k, work_);
    for (std::size_t j = 0; j < out.size(); ++j) out[j] -= u[ghost_count + j] * work_[j];
  }

  LineFunction k_;
  Padded padded_u_{axis_, second_derivative_closure(setting_.space, setting_.oscillates)};
  Padded padded_k_ = padded_u_;
  LinearDifference second_{setting_.space, 2, axis_};
  std::vector<double> work_ = std::vector<double>(axis_.size());
  std::vector<double> product_ = std::vector<double>(axis_.size() + 2 * ghost_count);
};

}  // namespace

std::unique_ptr<LineTerm> discretise(const DiffusionTerm& term, const Setting& setting) {
  if (setting.space.order <= 2) return std::make_unique<FaceDiffusion>(term, setting);
  return std::make_unique<WideDiffusion>(term, setting);
}

}  // namespace fdverify::lines
