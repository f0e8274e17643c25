#pragma once

#include <memory>
#include <vector>

#include "schemes/lines/space/term.hpp"
#include "schemes/lines/space/wall.hpp"

namespace fdverify::lines {

/// How many nodes to either side a rate depends on.
std::size_t reach_of(const Space& space);

/// Throws InputError, naming the term or the side, if the space cannot make these balances of the
/// problem discrete.
void check_space(const Space& space, const Problem& problem, const std::vector<Balance>& balances);

/// The right sides of a problem's balances in one space, boundaries included. For a wave equation
/// the rate is u_tt + damping*u_t.
class LineOperator final : public OdeSystem {
 public:
  /// The options hold a value for each of the space's.
  LineOperator(const Problem& problem, const Resolution& resolution, const Space& space,
               const Options& options = {});
  LineOperator(const LineOperator&) = delete;
  LineOperator& operator=(const LineOperator&) = delete;

  [[nodiscard]] std::size_t size() const override { return rows_.size() * setting_.axis.size(); }
  void constrain(const Stage& stage, std::span<double> u) override;
  void rate(const Stage& stage, std::span<const double> u, std::span<double> out) override;
  [[nodiscard]] std::vector<std::size_t> reads(std::size_t row) const override;
  [[nodiscard]] bool has_constant_jacobian() const override { return constant_jacobian_; }

  [[nodiscard]] const Setting& setting() const { return setting_; }
  [[nodiscard]] const std::vector<Balance>& balances() const { return balances_; }
  /// Writes 0 in the entries that boundary data prescribe.
  void clear_prescribed(std::span<double> rates) const;

 private:
  /// The equation of one unknown.
  struct Terms {
    std::vector<std::unique_ptr<LineTerm>> differences{};
    std::vector<LineFunction> pointwise{};
  };

  struct Wall {
    WallCondition condition;
    std::size_t entry;  ///< of the state
    Edge* edge;
  };

  void sum_terms(Terms& row, const LineState& state, std::span<double> out);

  Setting setting_;
  std::vector<Balance> balances_;
  bool constant_jacobian_;
  std::vector<Terms> rows_;
  std::vector<Edges> edges_;
  std::vector<Wall> walls_;  // none if periodic
  std::vector<double> term_;
  std::size_t reach_;          // of the stencils
  std::size_t closure_nodes_;  // that the ghosts of one end are made from
};

}  // namespace fdverify::lines
