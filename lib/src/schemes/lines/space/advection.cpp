// speed*u_x, with the difference taken at each node from the side that the flow comes from.
#include "schemes/lines/space/term.hpp"

namespace fdverify::lines {
namespace {

class Advection final : public LineTerm {
 public:
  Advection(const AdvectionTerm& term, const Setting& setting)
      : axis_(setting.axis),
        unknown_(term.unknown),
        speed_(setting.field(term.speed)),
        factor_(setting.field(speed_.constant() ? 1.0 : term.speed)),
        padded_(axis_, first_derivative_closure(setting.space)),
        difference_(setting.space, setting.options, axis_) {
    if (!speed_.constant() && !is_centred(setting.space)) ahead_.resize(axis_.size());
  }

  void evaluate(const LineState& state, std::span<double> out) override {
    const auto u = padded_(state.unknown(unknown_), carried(axis_, speed_, state, unknown_));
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
    weigh(axis_, factor_, state, out);
  }

 private:
  const Axis& axis_;
  std::size_t unknown_;
  LineFunction speed_;
  LineFunction factor_;
  Padded padded_;
  FirstDifference difference_;
  std::vector<double> ahead_;  // empty if one side serves every node
};

}  // namespace

std::unique_ptr<LineTerm> discretise(const AdvectionTerm& term, const Setting& setting) {
  return std::make_unique<Advection>(term, setting);
}

}  // namespace fdverify::lines
