#include "schemes/lines/time/jacobian.hpp"

#include <algorithm>
#include <cmath>

#include "fdverify/internal/norms.hpp"

namespace fdverify::lines {
namespace {

// The probe's size, as a power of 2 times that of u.
constexpr int nonlinear_probe = -26;  // the root of round-off, which balances it with curvature
constexpr int linear_probe = 100;     // so large that u and the data are lost beside it

}  // namespace

Jacobian::Jacobian(OdeSystem& system) : system_(system), rows_(system.size()) {
  const std::size_t size = system.size();
  for (std::size_t row = 0; row < size; ++row) {
    for (const std::size_t column : system.reads(row)) rows_[column].push_back(row);
  }
  std::vector<std::vector<bool>> taken;  // for each group, the rows of its columns
  for (std::size_t column = 0; column < size; ++column) {
    const auto fits = [&](const std::vector<bool>& rows) {
      return std::ranges::none_of(rows_[column], [&](std::size_t row) { return rows[row]; });
    };
    const auto group = static_cast<std::size_t>(std::ranges::find_if(taken, fits) - taken.begin());
    if (group == taken.size()) {
      taken.emplace_back(size);
      groups_.emplace_back();
    }
    groups_[group].push_back(column);
    for (const std::size_t row : rows_[column]) taken[group][row] = true;
  }
}

std::span<const MatrixEntry> Jacobian::at(Stage stage, std::span<const double> u) {
  std::ranges::copy(u, probe_.begin());
  system_.constrained_rate(stage, probe_, base_rate_);
  const double size = max_abs(probe_);
  const double step = std::ldexp(size > 0 ? std::max(size, least_scale) : 1.0,
                                 system_.has_constant_jacobian() ? linear_probe : nonlinear_probe);
  stage.probing = true;
  entries_.clear();
  for (const auto& group : groups_) {
    for (const std::size_t column : group) probe_[column] += step;
    system_.constrained_rate(stage, probe_, probed_rate_);
    for (const std::size_t column : group) {
      probe_[column] = u[column];
      for (const std::size_t row : rows_[column]) {
        const double slope = (probed_rate_[row] - base_rate_[row]) / step;
        if (slope != 0) entries_.push_back({row, column, slope});
      }
    }
  }
  return entries_;
}

}  // namespace fdverify::lines
