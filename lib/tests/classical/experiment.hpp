#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "fdverify/method.hpp"

namespace fdverify::test {

/// The last frame of a run, with its errors if there is an exact solution.
struct Run {
  RunSummary summary{};
  std::size_t step = 0;
  std::vector<double> x{};
  std::vector<double> u{};
  double integral = 0;
  double max = 0;
  double l1 = 0;
  double l2 = 0;
  double max_ever = 0;  ///< over every time level, if Experiment::every_level
};

/// A problem in x, a method and a rule for the step, all as text.
struct Experiment {
  std::string equation{};
  std::map<std::string, std::string> parameters{};
  std::array<std::string, 2> x{"0", "1"};
  std::string t_end = "0.25";  ///< empty when steady
  std::string exact{};
  std::string initial{};
  std::string left = "dirichlet";
  std::string right = "dirichlet";
  Method method{};
  std::string dt = "h/2";
  std::string map{};
  bool every_level = false;

  [[nodiscard]] PosedProblem posed() const;
  [[nodiscard]] Run run(std::size_t n) const;
  /// The max-norm order between n and 2n.
  [[nodiscard]] double order(std::size_t n) const;
  /// The key and message of the InputError that a run throws, or "accepted".
  [[nodiscard]] std::string refusal(std::size_t n = 16) const;
  [[nodiscard]] std::string label() const;
};

/// The largest difference between two arrays of one size; NaN if either holds one.
double distance(const std::vector<double>& a, const std::vector<double>& b);

/// Half the gap to the next order would do; this leaves no room for a fractional loss either.
inline constexpr double order_tolerance = 0.15;

}  // namespace fdverify::test
