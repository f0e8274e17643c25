#include "schemes/lines/space/differences.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/combine.hpp"

namespace fdverify::lines {
namespace {

// Limiters, of the sizes a and b of two neighbouring differences that have one sign.
double minmod(double a, double b) { return std::min(a, b); }
double van_leer(double a, double b) { return 2 * a * (b / (a + b)); }
double monotonised_central(double a, double b) { return std::min(2 * std::min(a, b), (a + b) / 2); }
double superbee(double a, double b) { return std::min(2 * std::min(a, b), std::max(a, b)); }

/// slopes[i] belongs to values[i + 1], and is 0 at an extremum.
template <double (*limiter)(double, double)>
void limited_slopes(std::span<const double> values, std::span<double> slopes) {
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const double behind = values[i + 1] - values[i];
    const double ahead = values[i + 2] - values[i + 1];
    const bool monotone = (behind > 0 && ahead > 0) || (behind < 0 && ahead < 0);
    slopes[i] = monotone ? std::copysign(limiter(std::abs(behind), std::abs(ahead)), ahead) : 0;
  }
}

TridiagonalSolver compact_left_side(const IntegerStencil& left, const Axis& axis) {
  const auto band = [&](std::size_t k) {
    std::vector<double> entries(axis.size(), static_cast<double>(left.weights[k]) / left.divisor);
    if (!axis.periodic) entries.front() = entries.back() = k == 1 ? 1 : 0;
    return entries;
  };
  return TridiagonalSolver({band(0), band(1), band(2), axis.periodic});
}

}  // namespace

LinearDifference::Weights LinearDifference::weights_of(const IntegerStencil& stencil,
                                                       bool mirrored) {
  Weights weights{.values = {stencil.weights.begin(), stencil.weights.end()}};
  const int last = stencil.first + static_cast<int>(stencil.weights.size()) - 1;
  if (mirrored) std::ranges::reverse(weights.values);
  weights.start = ghost_count - static_cast<std::size_t>(mirrored ? last : -stencil.first);
  weights.divisor = mirrored ? -stencil.divisor : stencil.divisor;
  return weights;
}

LinearDifference::LinearDifference(const Space& space, int derivative, const Axis& axis,
                                   bool mirrored) {
  const auto member = derivative == 1 ? &Space::first : &Space::second;
  right_ = weights_of((space.*member).right, mirrored);
  if (space.kind != SpaceKind::compact) return;
  left_ = compact_left_side((space.*member).left, axis);
  if (!axis.periodic) end_rows_ = weights_of((find_space("central-4").*member).right, false);
}

void LinearDifference::apply(double scale, std::span<const double> padded, std::span<double> out) {
  kernels::apply_stencil(right_.values, padded.subspan(right_.start), out);
  if (end_rows_) {
    const auto& [weights, start, divisor] = *end_rows_;
    for (const std::size_t j : {std::size_t{0}, out.size() - 1}) {
      out[j] = std::inner_product(weights.begin(), weights.end(), &padded[start + j], 0.0) *
               right_.divisor / divisor;
    }
  }
  if (left_) left_->solve(out);
  kernels::combine({{scale / right_.divisor, out}}, out);
}

FaceStates::FaceStates(const Space& space, const Options& options, const Axis& axis) {
  if (space.kind != SpaceKind::muscl) return;
  const std::map<std::string, decltype(limit_)> limiters{
      {"minmod", limited_slopes<minmod>},
      {"van-leer", limited_slopes<van_leer>},
      {"mc", limited_slopes<monotonised_central>},
      {"superbee", limited_slopes<superbee>}};
  limit_ = limiters.at(options.at("limiter"));
  slopes_.resize(axis.size() + 2);
  left_.resize(axis.size() + 1);
  right_.resize(axis.size() + 1);
}

FaceStates::Pair FaceStates::operator()(std::span<const double> padded) {
  const std::size_t faces = padded.size() - 2 * ghost_count + 1;
  const Pair nodes{padded.subspan(ghost_count - 1, faces), padded.subspan(ghost_count, faces)};
  if (limit_ == nullptr) return nodes;
  limit_(padded.subspan(ghost_count - 2), slopes_);
  kernels::combine({{1, nodes.left}, {0.5, std::span(slopes_).first(faces)}}, left_);
  kernels::combine({{1, nodes.right}, {-0.5, std::span(slopes_).last(faces)}}, right_);
  return {left_, right_};
}

FirstDifference::FirstDifference(const Space& space, const Options& options, const Axis& axis)
    : work_(axis.size() + 1) {
  static_assert(ghost_count == kernels::weno5_ghosts);
  if (space.kind == SpaceKind::weno) {
    const bool z = options.at("weights") == "z";
    weno_ = {.weights = z ? kernels::WenoWeights::z : kernels::WenoWeights::jiang_shu};
  } else if (space.kind == SpaceKind::muscl) {
    states_.emplace(space, options, axis);
  } else {
    rightward_.emplace(space, 1, axis);
    if (!is_centred(space)) leftward_.emplace(space, 1, axis, true);
  }
}

void FirstDifference::apply_one(double scale, std::span<const double> padded, bool rightward,
                                std::span<double> out) {
  if (!states_)
    return (rightward || !leftward_ ? rightward_ : leftward_)->apply(scale, padded, out);
  const FaceStates::Pair sides = (*states_)(padded);
  kernels::scaled_differences(scale, rightward ? sides.left : sides.right, out);
}

void FirstDifference::apply(double scale, std::span<const double> rightward,
                            std::span<const double> leftward, std::span<double> out) {
  if (weno_) {
    const auto faces = std::span(work_).first(out.size() + 1);
    kernels::weno5_faces(*weno_, rightward, leftward, faces);
    kernels::scaled_differences(scale, faces, out);
  } else if (rightward.empty()) {
    apply_one(scale, leftward, false, out);
  } else {
    apply_one(scale, rightward, true, out);
    if (leftward.empty()) return;
    const auto part = std::span(work_).first(out.size());
    apply_one(scale, leftward, false, part);
    kernels::combine({{1, out}, {1, part}}, out);
  }
}

}  // namespace fdverify::lines
