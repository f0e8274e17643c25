#include "schemes/lines/method_of_lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "expr/node.hpp"
#include "fdverify/error.hpp"
#include "schemes/lines/space/line_operator.hpp"
#include "schemes/lines/time/integrator.hpp"
#include "schemes/plane/evolution/line_by_line.hpp"
#include "schemes/registry/registry.hpp"
#include "support/names.hpp"

namespace fdverify::lines {
namespace {

/// u_tt + damping*u_t = F(u) as the pair u_t = v, v_t = F(u) - damping*v.
class WavePair final : public OdeSystem {
 public:
  explicit WavePair(std::unique_ptr<LineOperator> force)
      : force_(std::move(force)),
        n_(force_->size()),
        damping_(force_->setting().field(force_->balances()[0].damping)) {}

  [[nodiscard]] std::size_t size() const override { return 2 * n_; }
  [[nodiscard]] std::size_t frame_size() const override { return n_; }

  void constrain(const Stage& stage, std::span<double> pair) override {
    force_->constrain(stage, pair.first(n_));
  }

  void rate(const Stage& stage, std::span<const double> pair, std::span<double> out) override {
    const auto u = pair.first(n_);
    const auto v = pair.last(n_);
    std::ranges::copy(v, out.begin());
    force_->clear_prescribed(out.first(n_));
    force_->rate(stage, u, out.last(n_));
    const auto damping = damping_(stage.t, u);
    for (std::size_t j = 0; j < n_; ++j) out[n_ + j] -= damping[j] * v[j];
  }

  [[nodiscard]] std::vector<std::size_t> reads(std::size_t row) const override {
    if (row < n_) return {n_ + row};
    std::vector<std::size_t> entries = force_->reads(row - n_);
    entries.push_back(row);
    return entries;
  }

  [[nodiscard]] bool has_constant_jacobian() const override {
    return force_->has_constant_jacobian();
  }

 private:
  std::unique_ptr<LineOperator> force_;
  std::size_t n_;
  Field damping_;
};

/// The space's options, with any that its spelling settles ("muscl-mc") narrowed to that choice.
std::vector<SchemeOption> options_as_spelt(const Space& space, const std::string& spelling) {
  std::vector<SchemeOption> options = space.options;
  for (SchemeOption& option : options) {
    const auto named = std::ranges::find_if(option.choices, [&](const std::string& choice) {
      return lower_case(spelling) == space.name + "-" + choice;
    });
    if (named == option.choices.end()) continue;
    option.fallback = *named;
    option.choices = {option.fallback};
  }
  return options;
}

}  // namespace

std::unique_ptr<Stepper> start_lines(const Problem& problem, const Resolution& resolution,
                                     const Space& space, const Integrator& integrator,
                                     const Options& options) {
  auto line_operator = std::make_unique<LineOperator>(problem, resolution, space, options);
  std::vector<double> initial = initial_values(problem.initial, problem, resolution);
  std::unique_ptr<OdeSystem> system;
  if (line_operator->balances()[0].wave) {
    const std::vector<double> rate = initial_values(problem.initial_rate, problem, resolution);
    initial.insert(initial.end(), rate.begin(), rate.end());
    system = std::make_unique<WavePair>(std::move(line_operator));
  } else {
    system = std::move(line_operator);
  }
  return start_integrator(integrator, std::move(system), std::move(initial), *problem.time,
                          resolution.steps);
}

void require_conservation_form(const Problem& problem) {
  for (const Balance& balance : read_balances(problem)) {
    for (const auto& [speed, unknown] : balance.advection) {
      if (!depends_on(speed, problem.unknowns[unknown])) continue;
      const Expr term = speed * make_unknown(problem.unknowns[unknown], {1, 0, 0, 0});
      throw InputError(fmt::format("a Riemann flux needs {} written as dx(...)", to_string(term)));
    }
  }
}

}  // namespace fdverify::lines

namespace fdverify {

Scheme method_of_lines(const Method& method, const Problem& /*problem*/) {
  if (method.space.empty()) {
    std::vector<std::string> names;
    for (const Space& space : all_spaces()) names.push_back(space.name);
    throw InputError("a time integrator needs method.space: one of " + join(names),
                     {.key = method.tableau ? "method.tableau" : "method.time"});
  }
  const Space& space = find_space(method.space);
  const Integrator integrator = lines::integrator_of(method);
  const auto flux = method.options.find("flux");
  const bool flux_given = flux != method.options.end() && plain_name(flux->second) != "godunov";
  return {.name = space.name + " with " + integrator.name,
          .family = "method-of-lines",
          .summary = space.summary + "; " + integrator.summary,
          .frozen = !space.linear(),
          .time_order = integrator.order,
          .space_order = space.order,
          .options = lines::options_as_spelt(space, method.space),
          .objection = lines::objection_by([&space, flux_given](const Problem& problem) {
            if (problem.dimension() == 2) return plane::check_lines(space, problem, flux_given);
            lines::check_space(space, problem, lines::read_balances(problem));
            if (flux_given) lines::require_conservation_form(problem);
          }),
          .start = [&space, integrator](const Problem& problem, const Resolution& resolution,
                                        const Method& chosen) {
            if (problem.dimension() == 2) {
              return plane::start_lines(problem, resolution, space, integrator, chosen.options);
            }
            return lines::start_lines(problem, resolution, space, integrator, chosen.options);
          }};
}

}  // namespace fdverify
