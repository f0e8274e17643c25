#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fdverify/tridiagonal.hpp"
#include "kernels/weno.hpp"
#include "schemes/lines/schemes.hpp"
#include "schemes/lines/space/ghosts.hpp"

// Differences by the node index. They read padded arrays, and write scale*difference at the nodes.

namespace fdverify::lines {

inline bool is_centred(const Space& space) {
  return space.kind == SpaceKind::central || space.kind == SpaceKind::compact;
}

/// The first or second difference of a space, explicit or compact.
class LinearDifference {
 public:
  LinearDifference(const Space& space, int derivative, const Axis& axis, bool mirrored = false);

  void apply(double scale, std::span<const double> padded, std::span<double> out);

 private:
  struct Weights {
    std::vector<double> values{};  ///< whole numbers, so that a constant gives exactly 0
    std::size_t start = 0;         ///< in the padded array, for node 0
    double divisor = 1;
  };
  static Weights weights_of(const IntegerStencil& stencil, bool mirrored);

  Weights right_;
  std::optional<TridiagonalSolver> left_;
  std::optional<Weights> end_rows_;  // where a compact difference has to be explicit
};

/// The states on the two sides of each face: the nodes' own values, or with limited slopes.
class FaceStates {
 public:
  FaceStates(const Space& space, const Options& options, const Axis& axis);

  struct Pair {
    std::span<const double> left;
    std::span<const double> right;
  };
  /// Valid until the next call, and for as long as `padded` is.
  Pair operator()(std::span<const double> padded);

 private:
  void (*limit_)(std::span<const double> values, std::span<double> slopes) = nullptr;
  std::vector<double> slopes_;
  std::vector<double> left_;
  std::vector<double> right_;
};

/// The first difference of something that travels, in any space.
class FirstDifference {
 public:
  FirstDifference(const Space& space, const Options& options, const Axis& axis);

  /// Of the sum of two parts, which travel each way. One may be empty.
  void apply(double scale, std::span<const double> rightward, std::span<const double> leftward,
             std::span<double> out);

 private:
  void apply_one(double scale, std::span<const double> padded, bool rightward,
                 std::span<double> out);

  std::optional<LinearDifference> rightward_;
  std::optional<LinearDifference> leftward_;
  std::optional<kernels::Weno5> weno_;
  std::optional<FaceStates> states_;
  std::vector<double> work_;
};

}  // namespace fdverify::lines
