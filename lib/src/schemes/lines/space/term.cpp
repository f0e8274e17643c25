#include "schemes/lines/space/term.hpp"

#include <algorithm>
#include <cmath>

namespace fdverify::lines {

bool holds_other_unknown(const Expr& e, const std::vector<std::string>& unknowns, std::size_t own) {
  return std::ranges::any_of(unknowns, [&](const std::string& name) {
    return name != unknowns[own] && depends_on(e, name);
  });
}

void LineTerm::evaluate(const LineState& state, std::span<double> out) {
  apply(state, out);
  for (std::size_t j = 0; j < axis_.density.size(); ++j) out[j] *= axis_.density[j];
  if (factor_.constant() == 1.0) return;
  const std::span<const double> values = factor_(state.stage.t, state.u);
  for (std::size_t j = 0; j < out.size(); ++j) out[j] *= values[j];
}

Continuations LineTerm::advected_ends(LineFunction& speed, const LineState& state) const {
  constexpr double at_rest = 1e-9;  // beside the next node's speed: sin(pi*x) at x = 1 is at rest
  Continuations ends;
  for (std::size_t side = 0; side < 2; ++side) {
    const Edge& edge = state.edges[unknown_][side];
    if (!edge.has_slope() && edge.kind != BoundaryKind::outflow) continue;
    const std::size_t node = axis_.end_node(side);
    const double inward = (side == 0 ? 1 : -1) * speed.at(node, state.stage.t, state.u);
    const double next = speed.at(side == 0 ? 1 : node - 1, state.stage.t, state.u);
    // Beside an axis the speed is like 1/x, which would cost a closure without the slope an order.
    const bool axis =
        edge.has_slope() && inward == 0 &&
        std::abs(next) > std::abs(speed.at(side == 0 ? 2 : node - 2, state.stage.t, state.u));
    if (!axis && inward <= at_rest * std::abs(next)) continue;
    ends[side] = {edge.has_slope() ? Continuation::Kind::sloped : Continuation::Kind::constant,
                  edge.slope};
  }
  return ends;
}

}  // namespace fdverify::lines
