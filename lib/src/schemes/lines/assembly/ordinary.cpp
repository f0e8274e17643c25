#include "schemes/lines/assembly/ordinary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/norms.hpp"
#include "linear/sparse_solver.hpp"
#include "schemes/lines/balance.hpp"
#include "schemes/lines/time/integrator.hpp"

namespace fdverify::lines {
namespace {

/// 1 or 2 for each unknown: its highest derivative in any equation.
std::vector<int> orders_in_time(const std::vector<Expr>& residuals, const Problem& problem) {
  const std::vector<Expr> nodes = post_order(residuals);
  std::vector<int> orders;
  orders.reserve(problem.unknowns.size());
  for (const std::string& name : problem.unknowns) {
    int order = 0;
    for (const Expr& node : nodes) {
      if (node->op == Op::unknown && node->name == name)
        order = std::max(order, node->partials.back());
    }
    if (order == 0) throw InputError(fmt::format("it needs a term in {}_t", name));
    if (order > 2) {
      throw InputError(fmt::format("it takes {}_tt at the most, so write this as a system", name));
    }
    orders.push_back(order);
  }
  return orders;
}

/// M*a = f, where a holds each unknown's highest derivative, and M and f depend on t and the state.
/// The state is the unknowns and then, if any is of second order, their rates.
class OrdinarySystem final : public OdeSystem {
 public:
  explicit OrdinarySystem(const Problem& problem) : count_(problem.unknowns.size()), mass_(count_) {
    if (problem.equations.size() != count_)
      throw InputError("it needs as many equations as unknowns");
    std::vector<Expr> residuals;
    residuals.reserve(count_);
    for (const Equation& equation : problem.equations)
      residuals.push_back(expand_derivatives(equation.lhs - equation.rhs) - equation.source);
    orders_ = orders_in_time(residuals, problem);

    std::vector<Expr> names{variable("t")};
    for (int derivative = 0; derivative < std::ranges::max(orders_); ++derivative) {
      for (const std::string& name : problem.unknowns)
        names.push_back(make_unknown(name, {0, 0, 0, derivative}));
    }
    inputs_.resize(names.size());
    for (std::size_t k = 0; k < count_; ++k)
      highest_.push_back(make_unknown(problem.unknowns[k], {0, 0, 0, orders_[k]}));
    for (const Expr& residual : residuals) add_row(residual, names);
    if (mass_varies_) return;
    factor_mass();
    std::vector<double> trial(count_, 1);
    mass_.solve(trial);
    if (!std::isfinite(max_abs(trial)))
      throw InputError("the equations cannot be solved for their highest derivatives");
  }

  [[nodiscard]] std::size_t size() const override { return inputs_.size() - 1; }
  [[nodiscard]] std::size_t frame_size() const override { return count_; }
  void constrain(const Stage& /*stage*/, std::span<double> /*u*/) override {}

  void rate(const Stage& stage, std::span<const double> u, std::span<double> out) override {
    inputs_[0] = stage.t;
    std::ranges::copy(u, inputs_.begin() + 1);
    if (mass_varies_) factor_mass();
    for (std::size_t k = 0; k < count_; ++k) out[k] = forces_[k](inputs_);
    mass_.solve(out.first(count_));
    for (std::size_t k = 0; count_ + k < out.size(); ++k) {
      out[count_ + k] = orders_[k] == 2 ? std::exchange(out[k], u[count_ + k]) : 0;
    }
  }

  [[nodiscard]] std::vector<std::size_t> reads(std::size_t /*row*/) const override {
    std::vector<std::size_t> all(size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    return all;
  }
  [[nodiscard]] bool has_constant_jacobian() const override { return false; }

 private:
  [[nodiscard]] bool is_highest(const Expr& node) const {
    return std::ranges::find(highest_, node) != highest_.end();
  }

  void add_row(const Expr& residual, const std::vector<Expr>& names) {
    const auto highest = [&](const Expr& node) { return is_highest(node); };
    for (std::size_t k = 0; k < count_; ++k) {
      const Expr slope = partial_derivative(residual, highest_[k]);
      if (std::ranges::any_of(post_order({slope}), highest)) {
        throw InputError(fmt::format("an equation is not linear in {}", to_string(highest_[k])));
      }
      if (is_number(slope, 0)) continue;
      mass_varies_ = mass_varies_ || !constant_value(slope);
      entries_.push_back({forces_.size(), k});
      slopes_.emplace_back(slope, names);
    }
    forces_.emplace_back(
        -rewrite(residual, [&](const Expr& node) { return highest(node) ? Expr(0.0) : node; }),
        names);
  }

  void factor_mass() {
    for (std::size_t i = 0; i < entries_.size(); ++i) entries_[i].value = slopes_[i](inputs_);
    mass_.factor(entries_);
  }

  std::size_t count_;
  std::vector<int> orders_;
  std::vector<Expr> highest_;
  std::vector<double> inputs_;  // t, and then the state
  std::vector<Program> forces_;
  std::vector<Program> slopes_;  // for each of the entries of M
  std::vector<MatrixEntry> entries_;
  SparseSolver mass_;
  bool mass_varies_ = false;
};

}  // namespace

Scheme ordinary_scheme(const Method& method) {
  const Integrator integrator = integrator_of(method);
  return {.name = integrator.name,
          .family = "ode",
          .summary = integrator.summary,
          .time_order = integrator.order,
          .objection = objection_by([](const Problem& problem) {
            if (problem.dimension() > 0) throw InputError("it has no differences in space");
            const OrdinarySystem checked(problem);
          }),
          .start = [integrator](const Problem& problem, const Resolution& resolution,
                                const Method& /*method*/) {
            auto system = std::make_unique<OrdinarySystem>(problem);
            std::vector<double> start;
            for (const auto* data : {&problem.initial, &problem.initial_rate}) {
              for (const Expr& e : *data) start.push_back(evaluate(e));
            }
            start.resize(system->size());
            return start_integrator(integrator, std::move(system), std::move(start), *problem.time,
                                    resolution.steps);
          }};
}

}  // namespace fdverify::lines
