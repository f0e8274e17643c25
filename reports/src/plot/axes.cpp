#include "plot/axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "plot/script.hpp"

namespace fdverify::reports {
namespace {

/// gnuplot's arithmetic on ranges overflows short of the limits of a double.
constexpr double largest_drawable = 1e250;
/// A range narrower than this share of its size is round-off about a constant.
constexpr double narrowest_range = 1e-9;
constexpr double most_tics = 7;

/// 1, 2 or 5 times a power of ten.
double round_step(double at_least) {
  const double power = std::pow(10.0, std::floor(std::log10(at_least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= at_least) return factor * power;
  }
  return 10 * power;
}

/// Whether numbers up to this size read better with a power of ten. One axis does not mix the two.
bool wants_powers(double size) { return size < 1e-3 || size >= 1e5; }

/// In gnuplot's enhanced text.
std::string tic_label(double value, bool with_power) {
  constexpr int digits = 13;  // enough for the narrowest range, and too few to show rounding
  if (!with_power || value == 0) return fmt::format("{:.{}g}", value, digits);
  const std::string plain = fmt::format("{:.{}e}", value, digits - 1);
  const std::size_t e = plain.find('e');
  const std::string mantissa = plain.substr(0, plain.find_last_not_of('0', e - 1) + 1);
  return fmt::format("{}×10^{{{}}}", mantissa.substr(0, mantissa.find_last_not_of('.') + 1),
                     std::stoi(plain.substr(e + 1)));
}

std::string linear_tics(Extent range, double count) {
  const double step = round_step((range.high - range.low) / count);
  const double size = std::max(std::abs(range.low), std::abs(range.high));
  const double first = std::ceil(range.low / step - 1e-9);
  std::string tics;
  for (int k = 0; (first + k) * step <= range.high + 1e-9 * step; ++k) {
    const double value = (first + k) * step + 0.0;  // the sum turns -0 into 0
    tics += fmt::format("'{}' {:.15g}, ", tic_label(value, wants_powers(size)), value);
  }
  return tics;
}

/// Powers of ten, with 2 and 5 between them where there are few.
std::string logarithmic_tics(Extent range) {
  const double decades = std::log10(range.high) - std::log10(range.low);
  if (decades < 0.8) return linear_tics(range, 5);
  const bool fine = decades < 2.1;
  const int stride = static_cast<int>(round_step(std::max(1.0, decades / (most_tics + 1))));
  std::string tics;
  for (int power = static_cast<int>(std::floor(std::log10(range.low)));
       power <= std::log10(range.high); ++power) {
    if (power % stride != 0) continue;
    for (const int factor : {1, 2, 5}) {
      const double value = factor * std::pow(10.0, power);
      if (value < range.low || value > range.high || (factor > 1 && !fine)) continue;
      tics += fmt::format("'{}' {}e{}, ",
                          fine ? tic_label(value, wants_powers(range.high) || range.low < 1e-4)
                               : fmt::format("10^{{{}}}", power),
                          factor, power);
    }
  }
  return tics;
}

}  // namespace

void Extent::include(double value) {
  low = std::min(low, value);
  high = std::max(high, value);
}

bool is_drawable(double value, bool logarithmic) {
  return std::abs(value) <= largest_drawable && (!logarithmic || value >= 1 / largest_drawable);
}

Extent shown_range(const PlotAxis& axis, Extent data, double margin) {
  const bool logarithmic = axis.logarithmic;
  const auto scaled = [&](double value) { return logarithmic ? std::log10(value) : value; };
  const auto unscaled = [&](double value) { return logarithmic ? std::pow(10.0, value) : value; };
  const bool has_min = axis.min && is_drawable(*axis.min, logarithmic);
  const bool has_max = axis.max && is_drawable(*axis.max, logarithmic);
  double low = scaled(has_min ? *axis.min : data.low);
  double high = scaled(has_max ? *axis.max : data.high);

  const double size = logarithmic ? 1 : std::max(std::abs(low), std::abs(high));
  if (high - low <= narrowest_range * size || size < 1 / largest_drawable) {
    const double half = size < 1 / largest_drawable ? 1 : size / 2;
    return {unscaled(low - half), unscaled(low + half)};
  }
  const double padding = margin * (high - low);
  if (!has_min) low -= padding;
  if (!has_max) high += padding;
  return {unscaled(low), unscaled(high)};
}

std::string axis_commands(const std::string& name, const PlotAxis& axis, Extent range) {
  std::string tics = axis.logarithmic ? logarithmic_tics(range) : linear_tics(range, most_tics);
  tics.erase(tics.find_last_not_of(", ") + 1);
  std::string commands = axis.logarithmic ? fmt::format("set logscale {}\n", name) : "";
  commands += fmt::format("set {0}range [{1:.12e}:{2:.12e}]\nset {0}tics ({3})\n", name, range.low,
                          range.high, tics);
  if (!axis.label.empty()) {
    commands += fmt::format("set {}label {} noenhanced\n", name, gnuplot_label(axis.label, 48));
  }
  return commands;
}

}  // namespace fdverify::reports
