#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "schemes/lines/balance.hpp"
#include "schemes/lines/space/differences.hpp"
#include "schemes/lines/space/line_function.hpp"
#include "schemes/lines/time/ode.hpp"

namespace fdverify::lines {

/// What the terms of one operator share. It outlives them.
struct Setting {
  Axis axis{};
  Space space{};
  Options options{};
  std::vector<std::string> unknowns{};
  bool oscillates = false;  ///< second derivatives drive waves, and do not only diffuse

  [[nodiscard]] LineFunction field(const Expr& e) const { return {e, unknowns, axis.nodes}; }
};

/// What is known of one unknown at one end, at the present stage.
struct Edge {
  BoundaryKind kind = BoundaryKind::periodic;
  double slope = 0;  ///< u_x if has_slope(), and 0 if not, which is how diffusion takes outflow

  [[nodiscard]] bool has_slope() const {
    return kind == BoundaryKind::neumann || kind == BoundaryKind::robin;
  }
};
using Edges = std::array<Edge, 2>;

struct LineState {
  Stage stage{};
  std::span<const double> u{};     ///< one unknown after another
  std::span<const Edges> edges{};  ///< for each unknown

  [[nodiscard]] std::span<const double> unknown(std::size_t index) const {
    const std::size_t n = u.size() / edges.size();
    return u.subspan(index * n, n);
  }
};

/// One term of a Balance, made discrete.
class LineTerm {
 public:
  virtual ~LineTerm() = default;
  /// Writes what the term adds to the rate at each node.
  virtual void evaluate(const LineState& state, std::span<double> out) = 0;
};

std::unique_ptr<LineTerm> discretise(const AdvectionTerm& term, const Setting& setting);
std::unique_ptr<LineTerm> discretise(const DiffusionTerm& term, const Setting& setting);
/// The term stands in the equation of this unknown.
std::unique_ptr<LineTerm> discretise(const FluxTerm& term, std::size_t unknown,
                                     const Setting& setting);

/// Whether the expression holds an unknown other than this one.
bool holds_other_unknown(const Expr& e, const std::vector<std::string>& unknowns, std::size_t own);

/// Multiplies a difference that was scaled for an even grid by the density and by the factor.
void weigh(const Axis& axis, LineFunction& factor, const LineState& state, std::span<double> out);

/// How something carried at this speed goes on beyond the ends. Where the flow leaves, no condition
/// can reach the interior, so a given slope is used only where it enters. Where it enters through
/// an `outflow` end, it brings the end's own value.
Continuations carried(const Axis& axis, LineFunction& speed, const LineState& state,
                      std::size_t unknown);

}  // namespace fdverify::lines
