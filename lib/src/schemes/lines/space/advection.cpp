// speed*u_x, with the difference taken at each node from the side that the flow comes from.
#include "schemes/lines/space/term.hpp"

namespace fdverify::lines {
namespace {

class Advection final : public LineTerm {
 public:
  Advection(const AdvectionTerm& term, const Setting& setting)
      : LineTerm(setting, term.unknown, constant_value(term.speed) ? 1.0 : term.speed),
        speed_(setting.nodal(term.speed)) {
    if (!speed_.constant() && !is_centred(setting.space)) ahead_.resize(axis_.size());
  }

 private:
  void apply(const LineState& state, std::span<double> out) override {
    const auto u = padded_(state.unknown(unknown_), advected_ends(speed_, state));
    const double scale = -speed_.constant().value_or(1) / axis_.h;
    if (scale < 0) {
      difference_.apply(scale, u, {}, out);
    } else {
      difference_.apply(scale, {}, u, out);
    }
    if (!ahead_.empty()) {
      difference_.apply(scale, {}, u, ahead_);
      const auto speed = speed_(state.stage.t, state.u);
      for (std::size_t j = 0; j < out.size(); ++j) out[j] = speed[j] < 0 ? ahead_[j] : out[j];
    }
  }

  LineFunction speed_;
  Padded padded_{axis_, first_derivative_closure(setting_.space)};
  FirstDifference difference_{setting_.space, setting_.options, axis_};
  std::vector<double> ahead_;  // empty if one side serves every node
};

}  // namespace

std::unique_ptr<LineTerm> discretise(const AdvectionTerm& term, const Setting& setting) {
  return std::make_unique<Advection>(term, setting);
}

}  // namespace fdverify::lines
