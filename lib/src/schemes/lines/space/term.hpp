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

  [[nodiscard]] LineFunction nodal(const Expr& e) const { return {e, unknowns, axis.nodes}; }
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

/// One term of a Balance, made discrete: a factor times a difference of one unknown.
class LineTerm {
 public:
  LineTerm(const Setting& setting, std::size_t unknown, const Expr& factor)
      : setting_(setting), unknown_(unknown), factor_(setting.nodal(factor)) {}
  virtual ~LineTerm() = default;

  /// Writes what the term adds to the rate at each node.
  void evaluate(const LineState& state, std::span<double> out);

 protected:
  /// The term without its factor, scaled as for an even grid.
  virtual void apply(const LineState& state, std::span<double> out) = 0;

  /// How something advected at this speed goes on beyond the ends. Where the flow leaves, no
  /// condition can reach the interior, so a given slope is used only where it enters. Where it
  /// enters through an `outflow` end, it brings the end's own value.
  Continuations advected_ends(LineFunction& speed, const LineState& state) const;

  const Setting& setting_;
  const Axis& axis_ = setting_.axis;
  std::size_t unknown_;
  LineFunction factor_;
};

std::unique_ptr<LineTerm> discretise(const AdvectionTerm& term, const Setting& setting);
std::unique_ptr<LineTerm> discretise(const DiffusionTerm& term, const Setting& setting);
/// The term stands in the equation of this unknown.
std::unique_ptr<LineTerm> discretise(const FluxTerm& term, std::size_t unknown,
                                     const Setting& setting);

/// Whether the expression holds an unknown other than this one.
bool holds_other_unknown(const Expr& e, const std::vector<std::string>& unknowns, std::size_t own);

}  // namespace fdverify::lines
